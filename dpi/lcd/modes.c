/* With R = L Lᵀ, the time constants are the eigenvalues of Lᵀ C L. LAPACK would find them too, but
 * it would add itself and Fortran's run-time to every simulation's link line, for matrices that
 * seldom have ten rows. */
#include "lcd/modes.h"

#include <math.h>

/* Cholesky: leaves L in the lower triangle. */
static void factor(int n, vk_matrix r)
{
    for (int row = 0; row < n; row++) {
        for (int column = 0; column <= row; column++) {
            double rest = r[row][column];
            for (int k = 0; k < column; k++)
                rest -= r[row][k] * r[column][k];
            r[row][column] = column == row ? sqrt(rest) : rest / r[column][column];
        }
    }
}

/* out = (c L)ᵀ */
static void times_factor(int n, vk_matrix l, vk_matrix c, vk_matrix out)
{
    for (int row = 0; row < n; row++) {
        for (int column = 0; column < n; column++) {
            out[column][row] = 0;
            for (int k = column; k < n; k++)
                out[column][row] += c[row][k] * l[k][column];
        }
    }
}

static void turn(double *a, double *b, double cosine, double sine)
{
    double first = *a;
    *a = cosine * first - sine * *b;
    *b = sine * first + cosine * *b;
}

/* Jacobi: rotates m until it is diagonal. The rows of `vectors` are the eigenvectors. */
static void diagonalize(int n, vk_matrix m, vk_matrix vectors)
{
    double negligible = 0;
    for (int row = 0; row < n; row++) {
        negligible += 1e-13 * m[row][row];
        for (int column = 0; column < n; column++)
            vectors[row][column] = row == column;
    }
    for (bool turned = true; turned;) {
        turned = false;
        for (int p = 0; p < n; p++) {
            for (int q = p + 1; q < n; q++) {
                if (!(fabs(m[p][q]) > negligible))
                    continue;
                double slope = (m[q][q] - m[p][p]) / (2 * m[p][q]);
                double tangent = copysign(1, slope) / (fabs(slope) + sqrt(slope * slope + 1));
                double cosine = 1 / sqrt(tangent * tangent + 1), sine = tangent * cosine;
                for (int k = 0; k < n; k++) {
                    turn(&m[p][k], &m[q][k], cosine, sine);
                    turn(&vectors[p][k], &vectors[q][k], cosine, sine);
                }
                for (int k = 0; k < n; k++)
                    turn(&m[k][p], &m[k][q], cosine, sine);
                m[p][q] = m[q][p] = 0;
                turned = true;
            }
        }
    }
}

void vk_find_modes(int n, vk_matrix r, vk_matrix c, const double *start, double *tau,
                   vk_matrix amplitude)
{
    factor(n, r);
    times_factor(n, r, c, amplitude);
    times_factor(n, r, amplitude, c);
    diagonalize(n, c, amplitude);

    double scaled[VK_LCD_PINS]; /* L⁻¹ start */
    for (int row = 0; row < n; row++) {
        scaled[row] = start[row];
        for (int k = 0; k < row; k++)
            scaled[row] -= r[row][k] * scaled[k];
        scaled[row] /= r[row][row];
    }
    for (int k = 0; k < n; k++) {
        double size = 0;
        tau[k] = fmax(c[k][k], VK_AT_ONCE);
        for (int row = 0; row < n; row++)
            size += amplitude[k][row] * scaled[row];
        for (int row = 0; row < n; row++)
            c[k][row] = size * amplitude[k][row];
    }
    for (int row = 0; row < n; row++) {
        for (int k = 0; k < n; k++) {
            amplitude[row][k] = 0;
            for (int column = 0; column <= row; column++)
                amplitude[row][k] += r[row][column] * c[k][column];
        }
    }
}
