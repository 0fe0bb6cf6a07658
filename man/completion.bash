# shellcheck shell=bash
# Bash completion for all of hanga's tools. It needs nothing else, so it may also be sourced by hand.

# Offers the words after $2 that start with $2, each with $1 in front.
_hanga_offer() {
    local before=$1 typed=$2 word
    shift 2
    for word; do
        [[ $word != "$typed"* ]] || COMPREPLY+=("$before$word")
    done
}

# Offers the options of the tool $1 that start with $2. A flag that is off gets its --no- form only on request.
_hanga_offer_options() {
    local name kind
    while read -r name kind _; do
        [[ $name == --* ]] || continue
        _hanga_offer '' "$2" "$name"
        if [[ $kind == on || $kind == off && $2 == --no-* ]]; then
            _hanga_offer '' "$2" "--no-${name#--}"
        fi
    done < <(_hanga_options "$1")
}

# Offers the values that start with $3 for the option $2 of the tool $1. Fails if that is no option with a value.
# Names of files are left to Readline, which knows how to quote them.
_hanga_offer_values() {
    local name kind choices found=() last=${3##*,}
    while read -r name kind choices; do
        [[ $name != "$2" ]] || read -r -a found <<<"$kind $choices"
    done < <(_hanga_options "$1")

    case ${found[0]-} in
    word) _hanga_offer '' "$3" "${found[@]:1}" ;;
    list) _hanga_offer "${3%"$last"}" "$last" "${found[@]:1}" ;;
    folder) compopt -o dirnames ;;
    file)
        _hanga_offer '' "$3" "${found[@]:1}"
        compopt -o default
        ;;
    *) return 1 ;;
    esac
}

_hanga() {
    local tool=${1##*/} typed=$2 option=${COMP_WORDS[COMP_CWORD - 1]} word
    COMPREPLY=()
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $word != -- ]] || option=--
    done

    # Bash makes three words of --style=toon, and two of --style=.
    if [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then
        typed=
    elif [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    if _hanga_offer_values "$tool" "$option" "$typed"; then
        return
    elif [[ $typed == -* && $option != -- ]]; then
        _hanga_offer_options "$tool" "$typed"
    else
        compopt -o default
    fi
}
