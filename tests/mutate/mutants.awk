# Lists every mutant of the C files it is given, a line each: file, line number and the new line,
# with tabs between. It relies on the project's layout: a function's braces stand in column 1.

BEGIN {
    n = split("< <=|<= <|> >=|>= >|== !=|!= ==|&& OR|OR &&|+ -|- +|* /|/ *|+= -=|-= +=|& BITOR|BITOR &", pairs, "|")
    for (i = 1; i <= n; i++) {
        gsub(/BITOR/, "|", pairs[i])
        gsub(/OR/, "||", pairs[i])
        split(pairs[i], pair, " ")
        swap[pair[1]] = pair[2]
    }
    swap["true"] = "false"
    swap["false"] = "true"
    swap["fmin"] = "fmax"
    swap["fmax"] = "fmin"
}

function emit(text) {
    printf "%s\t%d\t%s\n", FILENAME, FNR, text
}

function replace(at, size, text) {
    emit(substr($0, 1, at - 1) text substr($0, at + size))
}

# Swaps an operator or a constant, or drops a `!`, anywhere outside strings and comments.
function mutate_tokens(    at, rest, token, spaced) {
    for (at = 1; at <= length($0); at += length(token)) {
        rest = substr($0, at)
        if (in_comment || rest ~ /^\/\*/) {
            in_comment = !match(rest, /\*\//)
            token = in_comment ? rest : substr(rest, 1, RSTART + 1)
            continue
        }
        match(rest, /^("([^"\\]|\\.)*"|'([^'\\]|\\.)*'|[0-9][0-9A-Za-z_.]*([-+][0-9]+)?|[A-Za-z0-9_]+|[-+*\/<>=!&|]+|.)/)
        token = substr(rest, 1, RLENGTH)
        spaced = substr($0, at - 1, 1) == " " && substr(rest, RLENGTH + 1, 1) ~ /^ ?$/
        if (token in swap && (spaced || token ~ /^[a-z]/))
            replace(at, length(token), swap[token])
        else if (token == "!")
            replace(at, 1, "")
        else if (token ~ /^[0-9]+$/)
            replace(at, length(token), token + 1)
        else if (token ~ /^[0-9]+\.[0-9]+$/)
            replace(at, length(token), "(" token " * 2)")
    }
}

# A named figure is doubled.
!in_function && /^#define [A-Z_]+ [-0-9V]/ {
    emit($1 " " $2 " 2 * " substr($0, index($0, " " $3) + 1))
}

!in_function && /^enum \{.* = [0-9]/ {
    for (at = 1; match(substr($0, at), / = [0-9]/); at += RSTART + 2)
        replace(at + RSTART + 2, 0, "2 * ")
}

/^}/ { in_function = 0 }

in_function {
    # Deletes a one-line assignment or call.
    if (!in_comment && !continued && $0 ~ /^ +[*a-z_][][A-Za-z0-9_.>-]*( [-+|&]?= .*|\(.*\)|\+\+|--);$/)
        emit(";")
    mutate_tokens()
    continued = $0 ~ /[-,=+*&|?:(]$/ && $0 !~ /^ *(case|default)/
}

/^{/ { in_function = 1 }
