"""Made-up numbers in the layouts of real publishers: the text, how to read it, and its curve."""

import datetime


def days(*dates):
    return [
        (datetime.date(*date, *[1] * (3 - len(date))) - datetime.date(1970, 1, 1)).days
        for date in dates
    ]


YEARS, Y = [2001, 2002, 2003, 2004], [5.5, 3.25, 8.5, 1.75]
MONTHS = days((2001, 11), (2001, 12), (2002, 1), (2002, 2))
DATES = days((2020, 1, 13), (2020, 1, 14), (2020, 1, 15), (2020, 1, 16))
NOVEMBER_ON = [(2001, 11), (2001, 12), (2002, 1), (2002, 2)]


def rows(form, xs=YEARS, ys=Y):
    """A line for each point. {i} counts from 1, and {z} is a second series."""
    points = enumerate(zip(xs, ys, strict=True), 1)
    return "".join(form.format(x=x, y=y, i=i, z=10 - y) + "\n" for i, (x, y) in points)


def case(text, x=YEARS, y=Y, says=(), columns=(), **options):
    return text, columns, options, x, y, says


LAYOUTS = {
    "R's row names": case("rownames,time,value\n" + rows("{i},{x},{y}")),
    "row names with no header cell": case('"year","v"\n' + rows('"{i}",{x},{y}')),
    "a printed data frame": case("  year    v\n" + rows("{i} {x} {y}")),
    "a filtered index": case(",year,v\n3,2001,5.5\n4,2002,3.25\n9,2003,8.5\n12,2004,1.75"),
    "an index beside one column": case(",v\n" + rows("{i},{y}"), x=[1, 2, 3, 4]),
    "an unnamed column of years": case(",a,b\n" + rows("{x},{y},{z}")),
    "the value before its time": case("weight,Time,Diet\n" + rows("{y},{x},1")),
    "a time that was measured": case(
        "n,time,memory\n" + rows("{i},{y},{z}", ys=sorted(Y)), x=[1, 2, 3, 4], y=sorted(Y)
    ),
    "ties in x by chance": case(
        "x,v,n\n1,5.5,0\n2,3,0\n2,3.5,1\n3,8.5,1\n4,1.75,0", x=[1, 2, 3, 4]
    ),
    "constant columns": case("site,depth,year,n,v\n" + rows("7,0.5,{x},12,{y}")),
    "a logger's four header rows": case(
        '"TOA5","Mast","CR1000"\n"TIMESTAMP","RECORD","AirT"\n"TS","RN","Deg C"\n"","","Avg"\n'
        + rows('"2020-01-{x} 00:00:00",{i},{y}', [13, 14, 15, 16]),
        x=DATES,
    ),
    "a date beside its time": case(
        "date,time,v\n" + rows("2020-01-13,{x}:00,{y}", ["00", "06", "12", "18"]),
        x=[DATES[0] + k / 4 for k in range(4)],
    ),
    "a clock in seconds": case(
        "timestamp,v\n" + rows("170000000{i},{y}"), x=[1700000001 + k for k in range(4)]
    ),
    "monthly means with no names": case(
        "# A gas\n#\n#            decimal     monthly   #days\n#             date       average\n"
        + rows(
            "  {x[0]}   {x[1]:2}   {x[2]}      {y:4}      -1",
            [
                (2001, 11, 2001.8750),
                (2001, 12, 2001.9583),
                (2002, 1, 2002.0417),
                (2002, 2, 2002.125),
            ],
        ),
        x=MONTHS,
    ),
    "names after per cent signs": case(
        "% Anomalies, in degrees\n%\n% Year, Month,  Anomaly, Unc.\n\n"
        + rows("  {x[0]}  {x[1]}  {y}  NaN", NOVEMBER_ON),
        x=MONTHS,
        says=['"Anomaly"'],
    ),
    "sunspots": case(
        "2001;11;2001.873; 5.5;-1.0\n2001;12;2001.958; 3.25;-1.0\n2002;01;2002.042; 8.5;-1.0\n"
        "2002;02;2002.123; 1.75;-1.0",
        x=MONTHS,
    ),
    "a weather station": case(
        "Avaria\nLocation 450900E 207200N, Lat 51.761 Lon -1.262, 63 metres amsl\n"
        "Estimated data is marked with a * after the value.\n"
        "Missing data (more than 2 days missing in month) is marked by  ---.\n"
        "   yyyy  mm   tmax    tmin      af\n              degC    degC    days\n"
        "   2001  11    5.5     2.7       4\n   2001  12   3.25*    ---      19\n"
        "   2002   1    8.5    -0.6      20\n   2002   2   1.75     4.5       0  Provisional\n",
        x=MONTHS,
        says=['"tmax"'],
    ),
    "a river gauge": case(
        "# Data for site 123\n#\nagency_cd\tsite_no\tdatetime\t6_00060\t6_cd\n"
        "5s\t15s\t20d\t14n\t10s\n" + rows("USGS\t0123\t2020-01-{x}\t{y}\tA", [13, 14, 15, 16]),
        x=DATES,
        says=["6_00060"],
    ),
    "year, month and day under two rows": case(
        "Year, Month, Day, Extent, Missing\nYYYY, MM, DD, 10^6 sq km, 10^6 sq km\n"
        + rows("2020, 01, {x}, {y}, 0.000", [13, 14, 15, 16]),
        x=DATES,
    ),
    "months as M01, with an annual row": case(
        "Series ID,Year,Period,Value\nA1,2001,M11,5.5\nA1,2001,M12,3.25\nA1,2001,M13,4\n"
        "A1,2002,M01,8.5\nA1,2002,M02,1.75",
        x=MONTHS,
    ),
    "a year once for its quarters": case(
        "Year,Quarter,GDP\n2001,Q3,5.5\n,Q4,3.25\n2002,Q1,8.5\n,Q2,1.75",
        x=days((2001, 7), (2001, 10), (2002, 1), (2002, 4)),
    ),
    "French months": case(
        "mois;v\n" + rows("{x};{y}", ["nov. 2001", "déc. 2001", "janv. 2002", "févr. 2002"]),
        x=MONTHS,
    ),
    "Spanish dates": case(
        "fecha;v\n" + rows("{x} de enero de 2020;{y}", [13, 14, 15, 16]), x=DATES
    ),
    "months alone": case(
        "Monat;Regen\n" + rows("{x};{y}", ["Jan", "Feb", "Mrz", "Mai"]), x=[1, 2, 3, 5]
    ),
    "fiscal years that look like months": case(
        "FY,v\n" + rows("{x},{y}", ["2001-02", "2002-03", "2003-04", "2004-05"])
    ),
    "ages in words": case(
        "Age group,v\n"
        + rows("{x},{y}", ["Under 1 year", "1 to 4 years", "5–9", "85 and over"])
        + "All ages,4",
        x=[0, 1, 5, 85],
    ),
    "years, quarters and months": case(
        "Title,Output\n" + rows("{x},{y}") + "2001 Q1,1\n2001 Q2,2\n2001 JAN,1\n2001 FEB,7\n",
        x=days(*[(year,) for year in YEARS]),
        where={"frequency": "years"},
    ),
    "life tables of several years": case(
        "Year Age mx\n"
        + rows("2019 {x} {z}", [0, 1, 2, "3+"])
        + rows("2020 {x} {y}", [0, 1, 2, "3+"]),
        x=[0, 1, 2, 3],
        where={"Year": 2020},
    ),
    "one age through the years": case(
        "Year,Age,mx\n" + rows("{x},0,{z}\n{x},1,{y}\n{x},2,0.5"), where={"age": "1"}
    ),
    "two labels": case(
        "geo,sex,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n"
        + "".join(
            rows(f"{geo},{sex},{{x}},{{{v}}},") for geo, sex, v in ("AFz", "AMz", "BFz", "BMy")
        ),
        where={"geo": "B", "sex": "M"},
    ),
    "series with times of their own": case(
        "who,t,v\n" + rows("a,{x},{y}") + rows("b,{x}.5,{z}"), says=['"who"', "where"]
    ),
    "replicates": case("dose,rep,v\n" + rows("{x},1,{y}\n{x},2,{y}"), says=["averaged", "where"]),
    "all series, averaged": case(
        "g,year,v\n" + rows("a,{x},{y}") + rows("b,{x},{z}"), y=[5] * 4, where={"g": "*"}
    ),
    "labels in merged cells": case(
        "Land;Jahr;v\nA;2001;1\n;2002;1\n;2003;1\n;2004;2\nB;2001;5,5\n;2002;3,25\n"
        ";2003;8,5\n;2004;1,75",
        where={"Land": "B"},
    ),
    "dates across the top": case(
        "State,Lat,1/13/20,1/14/20,1/15/20,1/16/20\nA,33.9,1,2,3,4\n"
        "B,4.1,5.5,3.25,8.5,1.75\nC,28,0,0,0,0",
        x=DATES,
        where={"State": "B"},
    ),
    "years with their codes": case(
        "Name,2001 [YR2001],2002 [YR2002],2003 [YR2003],2004 [YR2004]\nA,..,..,..,..\n"
        "B,5.5,3.25,8.5,1.75\n"
        "\nData from database: Indicators\nLast Updated: 03/28/2024",
        says=['"B" was taken'],
    ),
    "labels joined by commas": case(
        "sex,geo\\time\t2004 \t2003 \t2002 \t2001 \nF,AA\t1 \t2 \t: \t: c\n"
        "F,BB\t1.75 bp\t8.5 \t3.25 e\t5.5 \n",
        where={"geo": "BB"},
    ),
    "ages down the side, years across": case(
        "Age,1990,2000,2010\n" + rows("{i},{y},{z},1"), x=[1, 2, 3, 4]
    ),
    "a table on its side": case("dose,1,2,4,8\nresponse,5.5,3.25,8.5,1.75", x=[1, 2, 4, 8]),
    "a second table": case(
        "Monthly\nyear,a\n" + rows("{x},{z}") + "\nAnnual\nyear,a\n" + rows("{x},{y}"),
        table=2,
        says=["2 tables"],
    ),
    "stretches under titles": case(
        "year,a\nMen\n" + rows("{x},{z}") + "Women\n" + rows("{x},{y}"), table=2, says=['"year"']
    ),
    "a note between the rows": case(
        "year,a\n2001,5.5\n2002,3.25\nNew method\n2003,8.5\n2004,1.75", says=["1 line of headers"]
    ),
    "a printout's pages": case(
        "Report page 1\nyear,a\n2001,5.5\n2002,3.25\n\nReport page 2\nyear,a\n2003,8.5\n2004,1.75"
    ),
    "an instrument's settings": case(
        "Model,X-200\nRange,0,10\nOffset,0,2\nScale,1,1\nPoints,4\n\nnm,Abs\n"
        + rows("{x},{y}")
        + "\nMax,8.5\nMin,1.75",
        says=["6 lines above", "3 lines of totals"],
    ),
    "numbered footnotes": case(
        "year,v\n" + rows("{x},{y}") + "1 Provisional\n2,Revised in the spring of that year"
    ),
    "units under the names": case("time,length\ns,mm\n" + rows("{x},{y}"), says=['"length"']),
    "names that hold numbers": case(
        "Year,1 Mo,2 Mo,3 Mo\n" + rows("{x},{y},{z},1"), says=['"1 Mo"']
    ),
    "a header over two columns": case(
        "Year,Men,,Women,\n,n,rate,n,rate\n" + rows("{x},7,{z},9,{y}"),
        columns=("Year", "Women rate"),
    ),
    "an empty column of notes": case("year,Notes,v\n" + rows("{x},,{y}")),
    "a declared code": case(
        "# -1 = missing\nyear,v\n" + rows("{x},{y}") + "2005,-1", says=["notes say"]
    ),
    "a declared letter": case("M = missing\nyear,v\n" + rows("{x},{y}") + "2005,M\n2006,NA"),
    "a fill value": case("year,v\n" + rows("{x},{y}") + "2005,9.96921e36\n2006,-9999.0"),
    "nines among their like": case(
        "year,v\n" + rows("{x},{y}", ys=[950, 999, 1020, 980]), y=[950, 999, 1020, 980]
    ),
    "nines that end a trend": case(
        "year,v\n" + rows("{x},{y}", ys=[1, 10, 100, 999]), y=[1, 10, 100, 999]
    ),
    "nines that are kept": case(
        "year,v\n" + rows("{x},{y}", ys=[1, -999, 3, 2]), y=[1, -999, 3, 2], keep=-999
    ),
    "a code that is also an age": case(
        "age,v\n76,5.5\n77,3.25\n78,8.5\n79,77\n80,1.75", x=[76, 77, 78, 80], missing=77
    ),
    "uncertainties": case("year;v\n" + rows("{x};{y} ± 0.2")),
    "a time zone": case(
        "when,v\n" + rows("2020-01-{x}T02:00+02:00,{y}", [13, 14, 15, 16]), x=DATES, says=["UTC"]
    ),
    "JSON columns": case(
        '{"meta": {"n": 4}, "data": {"year": [2001, 2002, 2003, 2004], '
        '"v": [5.5, 3.25, 8.5, 1.75]}}'
    ),
    "JSON by year": case('{"2001": 5.5, "2002": 3.25, "2003": 8.5, "2004": 1.75, "2005": null}'),
    "JSON lines": case(rows('{{"place": {{"id": "A"}}, "date": "{x}", "value": {y}}}')),
    "JSON pairs": case("[[2001, 5.5], [2002, 3.25], [2003, 8.5], [2004, 1.75]]"),
}
