# Counts the lines "changes caught|missed ..." and "same ..." of each file, and of the masters' those
# that `vksim qualify` caught by itself. It lists the mutants that change behaviour and were missed,
# and fails if they are more than 5 % of those that change behaviour.
FNR == 1 { files[++count] = FILENAME }
{ n[FILENAME]++; n["all"]++; n[FILENAME, $1, $2]++; n["all", $1, $2]++; n[FILENAME, $3]++ }
$1 == "changes" && $2 == "missed" { print }

END {
    files[++count] = "all"
    printf "\n%-10s %8s %17s %14s\n", "", "mutants", "change behaviour", "caught"
    for (i = 1; i <= count; i++) {
        name = file = files[i]
        gsub(/.*\/|\.txt$/, "", name)
        caught = n[file, "changes", "caught"]
        changes = caught + n[file, "changes", "missed"]
        share = changes ? 100 * caught / changes : 0
        printf "%-10s %8d %17d %5d (%5.1f %%)%s\n", name, n[file], changes, caught, share,
            n[file, "qualify"] ? ", " n[file, "qualify"] " of them by qualify" : ""
    }
    exit share < 95
}
