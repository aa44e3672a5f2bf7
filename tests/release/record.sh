#!/bin/sh
# Writes fixtures/ with the released program, whose path is the argument. The fixtures are what
# users of that release have, so they are never written again with a later one.
set -eu
PATH=$(dirname "$1"):$PATH
cd "$(dirname "$0")/fixtures"
export FLOE_DB=catalogue.db
rm -f catalogue.db design.json

floe save mine nr:128,64 --precoder pac --list 8
floe save mine rm:128,64 --precoder pi --list 8
floe note mine 'second try'
floe tag mine short
floe save checked nr:64,24 --precoder crc:crc6
floe save subcode ebch:64,30,dmin=12
floe front 64 32 --max-d 1,2 --save small
floe simulate mine --ebn0 1,2 --frames 2000
floe simulate checked --decoder sc --erasure 0.4 --frames 3000 --seed 7
floe export subcode -o design.json

# Each line of a .commands file gets one line of JSON in the .json file beside it.
for set in stored seeds; do
    while read -r words; do
        cp catalogue.db copy.db
        # shellcheck disable=SC2086 # a list of words
        FLOE_DB=copy.db floe $words --json | tr -d '\n' | tr -s ' '
        echo
    done <$set.commands >$set.json
done
rm copy.db ./*-locks
