"""Table 2 of Leitner et al., "How usable are capital buffers?" (ECB Occasional Paper, 2023)."""

# For each P2R in percent: a row for each AT1 of 0% to 3%, a column for each Tier 2 of 0% to 3%.
_PRINTED = {
    0: ".38 .43 .5 .5 | .38 .43 .5 .5 | .38 .43 .46 .46 | .38 .4 .4 .4",
    1: ".33 .38 .43 .44 | .33 .38 .43 .44 | .33 .38 .42 .42 | .33 .37 .37 .37",
    2: ".3 .33 .38 .4 | .3 .33 .38 .4 | .3 .33 .38 .39 | .3 .33 .35 .35",
    3: ".27 .3 .33 .36 | .27 .3 .33 .36 | .27 .3 .33 .36 | .27 .3 .33 .33",
}
CRITICAL_RWD = {
    (p2r, at1, t2): float(cell)
    for p2r, block in _PRINTED.items()
    for at1, row in enumerate(block.split("|"))
    for t2, cell in enumerate(row.split())
}
HALF_A_PRINTED_DIGIT = 0.005 + 1e-9
