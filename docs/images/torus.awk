# Prints a coarse torus as OBJ.
BEGIN {
    around = 18; across = 9; turn = 8 * atan2(1, 1)
    for (i = 0; i < around; i++)
        for (j = 0; j < across; j++) {
            radius = 1 + 0.42 * cos(turn * j / across)
            print "v", radius * cos(turn * i / around), 0.42 * sin(turn * j / across), radius * sin(turn * i / around)
        }
    for (i = 0; i < around; i++)
        for (j = 0; j < across; j++)
            print "f", corner(i, j), corner(i, j + 1), corner(i + 1, j + 1), corner(i + 1, j)
}

function corner(i, j) {
    return i % around * across + j % across + 1
}
