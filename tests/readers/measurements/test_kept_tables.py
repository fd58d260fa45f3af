"""Tables as people keep them, from the file to the verdict."""

import random
import re

import pytest

import fcfc
from tests.readers.tables import read_table, records
from tests.support import public, run

HOLE = "h: hole ⌀10 +0.1/0"
PLACED = "h: hole ⌀10 +0.1/0 at (50, 30); POS ⌀0.1 M A B C"
OLD = "h: hole ⌀10 ±0.1 at (50 ±0.1, 30 ±0.1)"
POLAR = "h: hole ⌀10 +0.1/0 at (0, 50); POS ⌀0.1 A B C"
PAIR = "h: 2X hole ⌀5 ±0.1 at (0, 0) (20, 0); POS ⌀0.2 A B C"
BAR = "length: linear 40 ±0.1\nwidth: linear 5 ±0.1"
FACE = "t: plane at (0,0,10) normal +z; PROF 0.3 A"
NUMBERED = "1: linear 40 ±0.1\n2: plane; FLAT 0.05"
CONE = "c: cone internal (⌀14), 90° ±1°"
PASS, FAIL, REFUSED, OPEN = range(4)

#: The spec, the table with `/` between its rows, the exit status, and what the output says.
CASES = [
    ("r: R5 ±0.1", "feature,Radius/r,2.5", FAIL, "2.5000"),
    ("r: R5 ±0.1", "feature,Radius/r,5.02", PASS, "5.0200"),
    ("r: R5 ±0.1", "feature,Diameter/r,10.04", PASS, "5.0200"),
    ("r: R5 ±0.1", "feature,size/r,5.02", PASS, "5.0200"),
    ("r: R5 ±0.1", "feature,axis,actual/r,D,10.04", PASS, "5.0200"),
    ("r: R5 ±0.1", "feature,axis,actual/r,R,5.02", PASS, "5.0200"),
    (HOLE, "feature,Radius/h,5.02", PASS, "10.0400"),
    (HOLE, "feature,axis,actual/h,R,5.02", PASS, "10.0400"),
    (HOLE, "feature,size,radius/h,10.04,5.2", OPEN, "'radius'"),
    ("r: R0.5 MAX", "feature,characteristic,nominal,deviation/r,size,0.5,0.2", FAIL, "0.7000"),
    ("r: R0.5 MAX", "feature,characteristic,deviation/r,size,0.2", REFUSED, "no nominal"),
    (HOLE, "feature,characteristic,deviation/h,size,0.05", PASS, "10.0500"),
    (HOLE, "feature,nominal,dev [µm]/h,10,120", FAIL, "10.1200"),
    (HOLE, "feature,size deviation/h,-0.01", FAIL, "9.9900"),
    (HOLE, "Serial,h dev/1,0.05", PASS, "10.0500"),
    (PLACED, "feature,dev x,dev y,size/h,0.06,0.08,10.05", FAIL, "0.2000"),
    (
        FACE,
        "part,feature,characteristic,deviation/1,t,profile,0.2/2,t,profile,-0.1",
        FAIL,
        "0.4000",
    ),
    (FACE, "feature,characteristic,deviation/t,profile,0.2", OPEN, "from the nominal"),
    (FACE, "feature,characteristic,deviation/t,profile,0.1", PASS, ""),
    (FACE, "feature,characteristic,value/t,profile,0.2", PASS, ""),
    (
        FACE.replace("0.3", "0.3 UZ+0.1"),
        "feature,characteristic,dev/t,profile,-0.1",
        OPEN,
        "unequal",
    ),
    (HOLE, "Serial,h size/Nominal,10/USL,10.1/LSL,10.0/1,10.05/2,10.06", PASS, "2 pass"),
    (BAR, "Nominal,40,5/Serial,length,width/1,40,5/2,40,5.2", FAIL, "1 pass"),
    (BAR, "SN,length,width/Nominal,40,5/Upper tol,.1,.1/Lower tol,-.1,-.1/1,40,5", PASS, ""),
    (HOLE, "SN,h size/Sollmaß,10/Oberes Abmaß,0.1/Hi Limit (mm),10.1/1,10.05/2,10", PASS, "2 pass"),
    (HOLE, "SN,h size/1,10.05/2,10/Upper tol,0.1/Lower tol,0", PASS, "2 pass"),
    (HOLE, "SN,h size/Nominal,10/Ceiling,10.1/1,10.05", REFUSED, "limits or a part"),
    (HOLE, "SN,h size/Aim,10/USL,10.1/1,10.05", REFUSED, "limits or a part"),
    (HOLE, "SN,h size/Master,10.2/1,10.05", FAIL, "taken as parts"),
    (HOLE, "SN,h size/Nominal,10/left,10.2/right,10.05", FAIL, "1 pass"),
    (OLD, "feature,characteristic,value/h,coordinate,30.05", REFUSED, "x or y"),
    (OLD, "feature,characteristic,value/h,coordinate,50/h,coordinate,30.2", FAIL, "30.2000"),
    (OLD, "feature,characteristic,value/h,coordinate.3,30", REFUSED, "has only 2"),
    (OLD, "feature,characteristic,value/h,coordinate.2,30", OPEN, "h has no x"),
    (HOLE, "h size,Serial/10,Nominal/10.1,USL/10.05,1/10.05,2", PASS, "2 pass"),
    (HOLE, "Speed,Serial,h size/High,1,10.2/Low,2,10.05", FAIL, "1 pass"),
    ("upper: linear 4 ±0.1", "feature,size/upper,4.2", FAIL, ""),
    (HOLE, "ID,feature,size/1,h,10.05/2,h,10.2", FAIL, "1 pass"),
    (HOLE, "ID,size/1,10.05/2,10.2", FAIL, "1 pass"),
    (BAR, "ID,feature,size/1,length,40/2,width,5", PASS, ""),
    (BAR, "ID,size/length,40/width,5.2", FAIL, ""),
    (BAR, "No,length,width/1,40,5/2,40,5.2", FAIL, "1 pass"),
    (NUMBERED, "Balloon,Result/1,40.02/2,0.06", FAIL, "0.0600"),
    (NUMBERED, "Char #,Feature,Actual/1,Length,40.02/2,Top,0.04", PASS, ""),
    (NUMBERED, "Serial,#1,#2/A,40.02,0.04/B,40.02,0.06", FAIL, "1 pass"),
    (NUMBERED, "Serial,1,2/A,40.02,0.04/B,40.02,0.06", FAIL, "1 pass"),
    (
        BAR,
        "Serial,Date,Length,Width,Operator/1,1.2.26,40.02,5,AB/2,1.2.26,40,5.2,AB",
        FAIL,
        "1 pass",
    ),
    (BAR, "Serial,length,width,burr/1,40.02,5,0.3", OPEN, "'burr'"),
    (BAR, "Serial,long,wide/1,40.02,5", REFUSED, "the spec has length"),
    (
        BAR.replace("width", "t"),
        "Serial,length,t/1,40,5/2,4o,5",
        REFUSED,
        "line 3, column 'length'",
    ),
    ("a: linear 4 ±0.1\nb: linear 5 ±0.1", "Serial,A,B,Temp/1,4,5.2,20", FAIL, "5.2000"),
    ("radius: linear 4 ±0.1", "Serial,radius/1,4.02", PASS, "4.0200"),
    ("OD: shaft ⌀20 ±0.1\nID: hole ⌀8 ±0.1", "Serial,OD,ID/1,20,8.2", FAIL, "8.2000"),
    (BAR.replace("length", "dia"), "Serial,dia,width/1,40,5", PASS, ""),
    ("h: hole ⌀10 ±0.1 ↧5 ±0.1", "Serial,h,h depth/1,10,5.2", FAIL, "5.2000"),
    (PLACED, "feature,value/h,0.05", REFUSED, "does not say what was measured"),
    (PLACED, "Feature,Axis,Nominal,Meas/h,X,50,50.06/h,Y,30,30.08/h,D,10,10.05", FAIL, "0.2000"),
    (PLACED, "Feature,Axis,Dev/h,X,0.03/h,Y,0.06/h,D,0.05/h,TP,0.134", PASS, "0.1342"),
    (PLACED, "Feature,Axis,Meas/h,X,50/h,X,50/h,Y,30", REFUSED, "X again"),
    (POLAR, "feature,axis,meas/h,PR,50.1/h,PA,90/h,D,10.05", FAIL, "0.2000"),
    (POLAR, "feature,polar radius,polar angle,size/h,50.1,90,10.05", FAIL, "0.2000"),
    (POLAR, "feature,R,Angle,Dia/h,50.02,90°,10.05", PASS, "0.0400"),
    (POLAR, "feature,r,theta [rad],size/h,50.02,1.5707963,10.05", PASS, "0.0400"),
    (PAIR, "x,y,size/20.03,0.04,5/0,0,5", PASS, "by their places"),
    (PAIR, "x,y,Nom X,Nom Y,size/0,0,20,0,5/20,0,0,0,5", FAIL, "40.0000"),
    (PAIR, "x,y,size/9,0,5/0,0,5", REFUSED, "row 2: is not clearly"),
    ("h: 2X hole ⌀5 ±0.1; CIRC 0.01", "x,y,size,Round/9,0,5,0/0,0,5,0.02", FAIL, "0.0200"),
    ("t: thread M8x1.25-6H", "feature,result/t,NOK", FAIL, ""),
    (HOLE, "feature,result/h,OK", PASS, ""),
    (HOLE, "feature,Gauge/h,NOGO", FAIL, ""),
    (HOLE, "Serial,h/1,OK/2,NOK", FAIL, "1 pass"),
    (HOLE, "Serial,h size,h gauge/1,10.2,OK", FAIL, "10.2000"),
    (HOLE, "part,feature,size,Status/1,h,10.05,OK/2,h,10.05,NOK", OPEN, "1 pass"),
    (HOLE, "feature,size,Gauge/h,10.05,NOK", OPEN, "NOK"),
    (HOLE, "feature,size,Gauge/h,10.05,1207", PASS, ""),
    (HOLE, "feature,size,Status/h,10.05,PROBE ERROR", OPEN, "PROBE ERROR"),
    (HOLE, "part,feature,size,OK?/1,h,10.05,Y/2,h,10.05,N", OPEN, "1 pass"),
    (HOLE, "feature,size,deviation/h,10,0.3", OPEN, "is the nominal"),
    (HOLE, "feature,size,deviation/h,10.05,0.05", PASS, ""),
    (FACE, "Serial,t profile/1,0.2/2,-0.2", OPEN, "2 incomplete"),
    (HOLE, "feature,size,Valid/h,10.05,no", OPEN, "'Valid'"),
    (HOLE, "feature,size,correction/h,10.05,0.2", OPEN, "'correction'"),
    (HOLE, "index,feature,size,Machine,Temp [°C],Comment,Shop/0,h,10.05,3,20.4,new,West", PASS, ""),
    (HOLE, "feature,Nominal,Min,Max,Actual,Dev,+Tol/h,10,10,10.1,10.05,.05,.1", PASS, ""),
    (HOLE, "feature,size,Roundness/h,10.05,0.02", PASS, "asks for no 'Roundness'"),
    (f"{HOLE}; CIRC 0.01", "feature,size,Round/h,10.05,0.02", FAIL, "0.0200"),
    (CONE, "feature,characteristic,value/c,size,90.5", PASS, "90.5"),
    (CONE, "feature,characteristic,value,unit/c,size,91.5,deg", FAIL, "91.5"),
    (CONE, "feature,size/c,91.5", FAIL, "91.5"),
    (CONE, "Serial,c/1,90.5°", PASS, "90.5"),
    (HOLE, "Shift report, line 4/Coolant topped up/Nothing else", REFUSED, "is no table"),
    pytest.param(HOLE, "Title/" * 200 + "feature,size/h,10", PASS, "", id="200 titles"),
    pytest.param(HOLE, "Title/" * 201 + "feature,size/h,10", REFUSED, "201 rows", id="201 titles"),
    pytest.param(HOLE, "size" + ",a" * 16_399 + "/10", REFUSED, "16,384 columns", id="wide"),
]


@pytest.mark.parametrize(("spec", "table", "status", "said"), CASES)
def test_tables(spec, table, status, said):
    result = run("check", "--all", "-e", spec, "-", stdin=table.replace("/", "\n") + "\n")
    assert result.exit_code == status, result.output
    assert said in " ".join(result.output.split())


@pytest.mark.parametrize(
    ("spec", "table", "status", "unused"),
    [
        ("datum B: hole ⌀12 +0.2/0", "part,B/1,12.1", PASS, None),
        ("datum B: hole ⌀12 +0.2/0", "part,B,Temp/1,12.3,20", FAIL, "'Temp'"),
        (f"datum B: hole ⌀12 +0.2/0\n{HOLE}", "part,B,h,Operator/1,12.1,10,AB", PASS, "'Operator'"),
        ("key: tab 6 0/-0.1", "Serial,key/1,5.95", PASS, None),
        (HOLE, "feature,size,Gauge/h,10,1207", PASS, "'Gauge'"),
        (HOLE, "part,Temp/1,20", REFUSED, None),
    ],
)
def test_an_everyday_header_is_unused_only_if_it_is(spec, table, status, unused):
    result = run("check", "-e", spec, "-", stdin=table.replace("/", "\n") + "\n")
    assert result.exit_code == status, result.output
    assert re.findall("columns not used: (.*)", result.output) == [unused] * bool(unused)


def test_a_column_that_is_mapped_to_nothing_costs_nothing():
    table = "feature,size,correction\nh,10.05,0.2\n"
    assert run("check", "-e", HOLE, "-", "--column", "correction=", stdin=table).exit_code == PASS


def test_headers_with_a_space_in_a_table_parted_by_spaces():
    text = b"Plate 7\n\n  Meas X  Meas Y  Err X  Meas D  Nom D\n  1.5 2.5 0.1 3.5 3\n"
    assert records(read_table(text, "a.txt")) == [{"x": 1.5, "y": 2.5, "size": 3.5}]


def test_a_real_hole_table():
    path = public("reports", "hole-table", "plug-plate-1413.txt")
    holes = [row for row in records(fcfc.read_measurements(path)) if "x" in row]
    assert len(holes) == 37
    assert [holes[0][name] for name in ("x", "y", "size")] == [-10.681, -11.555, 2.182]
    assert run("check", "-e", "h: 37X hole ⌀2.167 +0.03/0", path).exit_code == PASS
    assert run("check", "-e", "h: 37X hole ⌀2.167 +0.01/0", path).exit_code == FAIL


def test_damaged_tables_get_a_verdict_or_a_message():
    chance = random.Random(1)
    tables = [case[:2] for case in CASES if isinstance(case[1], str)]
    noise = ["", "OK", "NOK", "-1", "0", "ID", "dev", "X", "USL", "h", "*", "radius", "1e9", "/"]
    for spec, table in chance.choices(tables, k=150):
        rows = [row.split(",") for row in table.split("/")]
        for row in chance.choices(rows, k=2):
            row[chance.randrange(len(row))] = chance.choice(noise + rows[0])
        text = "\n".join(map(",".join, rows)).replace("/", "\n")
        assert run("check", "-e", spec, "-", stdin=text).exit_code in range(4), text
