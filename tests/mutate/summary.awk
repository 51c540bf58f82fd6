# Counts the lines "changes|same caught|missed ..." of each file, lists the mutants that change
# behaviour and were missed, and fails if they are more than 5 % of those that change behaviour.
FNR == 1 { files[++count] = FILENAME }
{ n[FILENAME, $1, $2]++; n["all", $1, $2]++ }
$1 == "changes" && $2 == "missed" { print }

END {
    files[++count] = "all"
    printf "\n%-10s %8s %17s %14s %20s\n", "", "mutants", "change behaviour", "caught", "others, and caught"
    for (i = 1; i <= count; i++) {
        name = file = files[i]
        gsub(/.*\/|\.txt$/, "", name)
        caught = n[file, "changes", "caught"]
        changes = caught + n[file, "changes", "missed"]
        others = n[file, "same", "caught"] + n[file, "same", "missed"]
        share = changes ? 100 * caught / changes : 0
        printf "%-10s %8d %17d %5d (%5.1f %%) %14d, %d\n", name, changes + others, changes, caught,
            share, others, n[file, "same", "caught"]
    }
    exit share < 95
}
