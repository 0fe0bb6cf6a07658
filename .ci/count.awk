# Prints the numbers of passed, failed and skipped cases in the log of one test program.
# It reads TAP and the closing lines of Check and of Python's unittest. Any other program is one case.
# `result` is Automake's verdict on the whole program, if there is one.

function number_after(label)
{
    return match($0, label "[0-9]+") ? substr($0, RSTART + length(label), RLENGTH - length(label)) : 0
}

/^(not )?ok [0-9]/ {
    cases++
    failed += /^not/
    skipped += /^ok.*# SKIP/
}

/^[0-9]+%: Checks: / {
    cases += number_after("Checks: ")
    failed += number_after("Failures: ") + number_after("Errors: ")
}

/^Ran [0-9]+ tests? in / {
    cases += $2
}

/^(OK|FAILED) \(/ {
    sub(/expected failures=[0-9]+/, "")
    failed += number_after("failures=") + number_after("errors=")
    skipped += number_after("skipped=")
}

END {
    if (!cases && result)
        cases = 1
    if (result == "SKIP")
        skipped = cases
    else if (result && result != "PASS" && !failed)
        failed = 1
    passed = cases - failed - skipped
    print (passed > 0 ? passed : 0), failed + 0, skipped + 0
}
