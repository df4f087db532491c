#!/bin/sh
printf 'time,Fx,Fy,Fz\n0,%s,%s,1\n1,%s,%s,1\n' "$1" "$2" "$1" "$2" > forces.csv
