using GridApi.Tests.Harness;

namespace GridApi.Tests.Schemas;

/// <summary>A table for each type: <c>v</c> rises over rows 1 to 3 and is null in row 4, and <c>w</c> is row 2's value.</summary>
public sealed class TypeSamples() : ServedDatabase(Sql)
{
    private const string Types = """
        create extension cube; create extension isn;
        create type mood as enum ('sad', 'it''s ok', 'Happy');
        create type pair as (n int, word text);
        create type loose_pair as (n int, doc json);
        create domain code as varchar(3) check (value <> 'no');
        create domain short_code as code;
        create domain calm as mood;
        create domain counts as int[];
        create domain period as daterange;
        create domain document as json;
        create type words as range (subtype = text);
        create type moods as range (subtype = calm);
        create type span as range (subtype = float8);
        """;

    public static string Sql => Types + string.Concat(All.Select(sample => sample.Sql));

    public static Sample[] Scalars =>
    [
        new("int2", "-32768|0|32767", "0"),
        new("int4", "-2147483648|7|2147483647", "7"),
        new("int8", "-9223372036854775808|9007199254740992|9007199254740993", "9007199254740992"),
        new("numeric", "-Infinity|0.1234567890123456789012345678901234|NaN", "\"0.1234567890123456789012345678901234\""),
        new("numeric(8,2)", "-0.01|12.50|999999.99", "12.5"),
        new("float4", "-Infinity|0.1|NaN", "0.1"),
        new("float8", "5e-324|0.30000000000000004|Infinity", "0.30000000000000004"),
        new("money", "-92233720368547758.08|1234.5|1234.51"),
        new("oid", "0|7|4294967295"),
        new("text", "|a \"b\" \\|😀", "\"a \\\"b\\\" \\\\\""),
        new("varchar(2)", "A|a|é", "\"a\""),
        new("char(3)", "a|ab|abc", "\"ab\""),
        new("\"char\"", "a|b|c", "\"b\""),
        new("name", "a|b|c", "\"b\""),
        new("citext", "a|B|c", "\"B\""),
        new("short_code", "a|b|zzz", "\"b\""),
        new("mood", "sad|it's ok|Happy", "\"it's ok\""),
        new("calm", "sad|it's ok|Happy", "\"it's ok\""),
        new("uuid", $"{Guid.Empty}|a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11|{Guid.AllBitsSet}", "\"a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11\""),
        new("date", "0044-03-15 BC|2024-05-01|5874897-12-31", "\"2024-05-01\""),
        new("timestamp", "-infinity|2024-05-01 10:00:00.123456|294276-12-31 23:59:59", "\"2024-05-01T10:00:00.123456\""),
        new("timestamptz", "0044-03-15 12:00Z BC|2024-05-01 12:00+02|infinity", "\"2024-05-01T10:00:00Z\""),
        new("time", "00:00|10:30:00.5|24:00", "\"10:30:00.5\""),
        new("timetz", "10:00+05|10:00+00|10:00-05:30"),
        new("interval", "-1 day +2 hours|25 hours|1 year 1 microsecond"),
        new("bytea", @"\x|\x00ff10|\xff", "\"AP8Q\""),
        new("bit(3)", "001|010|100", "\"010\""),
        new("varbit", "0|01|1", "\"01\""),
        new("inet", "9.0.0.1|10.0.0.1|::1", "\"10.0.0.1\""),
        new("cidr", "9.0.0.0/8|10.0.0.0/8|10.1.0.0/16", "\"10.0.0.0/8\""),
        new("macaddr", "00:00:00:00:00:01|08:00:2b:01:02:03|ff:00:00:00:00:00", "\"08:00:2b:01:02:03\""),
        new("pg_lsn", "0/1|9/0|10/0", "\"9/0\""),
        new("tsvector", "a|b|c", "\"'b'\""),
        new("ltree", "a|a.b|b", "\"a.b\""),
        new("cube", "(1)|(2)|(3)", "\"(2)\""),
        new("isbn13", "978-0-393-04002-9|978-1-56619-909-4|978-3-16-148410-0"),
        new("pair", "(1,b)|(2,a)|(10,)", "\"(2,a)\""),
    ];

    public static Sample[] Containers =>
    [
        new("int4[]", "{}|{1,NULL}|{{2},{3}}", "[1,null]"),
        new("text[]", "{a}|{\"b,\",NULL}|[0:0]={c}", """["b,",null]"""),
        new("mood[]", "{sad}|{sad,Happy}|{Happy}", """["sad","Happy"]"""),
        new("timestamptz[]", "{-infinity}|{2024-05-01 10:00Z}|{infinity}", """["2024-05-01T10:00:00Z"]"""),
        new("int4range", "empty|[1,5)|[2,)", "\"[1,5)\""),
        new("tstzrange", "(,)|[2024-01-01,2024-02-01)|[2024-02-01,infinity]"),
        new("span", "[0,1]|[1.5,2)|(2,3)", "\"[1.5,2)\""),
        new("datemultirange", "{}|{[2024-01-01,2024-02-01)}|{[2025-01-01,)}"),
        new("counts", "{1}|{2}|{3}", "[2]"),
        new("calm[]", "{sad}|{sad,Happy}|{Happy}", """["sad","Happy"]"""),
        new("char(2)[]", "{a}|{ab}|{b}", """["ab"]"""),
        new("money[]", "{1}|{2}|{3}", "[2]"),
        new("oid[]", "{1}|{2}|{3}", "[2]"),
        new("bytea[]", "{a}|{b}|{c}", """["Yg=="]"""),
        new("pair[]", "{}|{\"(1,a)\"}|{NULL}", """["(1,a)"]"""),
        new("int4range[]", "{}|{empty}|{NULL}", """["empty"]"""),
        new("period", "empty|[2024-01-01,2024-02-01)|[2025-01-01,)", "\"[2024-01-01,2024-02-01)\""),
        new("numrange", "(,1]|[1.50,2)|[2,NaN]", "\"[1.50,2)\""),
        new("words", "[a,b)|[\"b c\",d]|[d,)"),
        new("moods", "empty|[sad,Happy)|[Happy,)"),
        new("jsonb", "\"a\"|2|{\"n\": 1}", "2"),
    ];

    public static Sample[] Others =>
    [
        new("bool", "false|true|true", "true"),
        new("json", """ "\u0000"|{"a": [1]}|{"a":1,"a":2}""", """{"a":[1]}"""),
        new("json[]", "{}|{1}|{2}", "[1]"),
        new("document", "1|[2]|3", "[2]"),
        new("counts[]", "{}|{\"{1}\"}|{NULL}"),
        new("hstore[]", "{}|{a=>1}|{NULL}"),
        new("geometry[]", "{}|{POINT(1 2)}|{NULL}"),
        new("tsquery", "a|b & c|!d"),
        new("lquery", "a|*.b|c.*"),
        new("aclitem", "=r/postgres|=w/postgres|=a/postgres"),
        new("int2vector", "1|1 2|3"),
        new("xml", "a|<b/>|<c/>", "\"<b/>\""),
        new("point", "(0,0)|(1,2)|(3,4)", "\"(1,2)\""),
        new("box", "(1,1),(0,0)|(2,2),(1,1)|(3,3),(0,0)", "\"(2,2),(1,1)\""),
        new("box[]", "{}|{(1,1),(0,0);(2,2),(1,1)}|{NULL}", """["(1,1),(0,0)","(2,2),(1,1)"]"""),
        new("xid", "3|4|5"),
        new("regclass", "pg_type|pg_proc|pg_class", "\"pg_proc\""),
        new("jsonpath", "$|$.a|$.b"),
        new("hstore", "|a=>1|b=>NULL"),
        new("loose_pair", "(1,1)|(2,2)|(3,)", "\"(2,2)\""),
        new("geometry(point,4326)", "POINT EMPTY|POINT(1 2)|POINT(3 4)", """{"type":"Point","coordinates":[1,2]}"""),
        new("geography", "POINT(0 0)|POINT(1 2)|LINESTRING(3 4,5 6)", """{"type":"Point","coordinates":[1,2]}"""),
    ];

    public static Sample[] All => [.. Scalars, .. Containers, .. Others];

    public static TheoryData<string> AllTypes => [.. All.Select(sample => sample.Type)];

    /// <summary>Bars separate the values. <paramref name="Served"/> is the JSON of the second, where the contract fixes it.</summary>
    public sealed record Sample(string Type, string Values, string? Served = null)
    {
        public string Sql
        {
            get
            {
                var (table, values) = ($"\"{Type.Replace("\"", "\"\"")}_\"", Values.Split('|').Select(value => $"$v${value}$v$").ToArray());
                return $"""
                    create table {table} (id int primary key, v {Type}, w {Type} default {values[1]});
                    insert into {table} values (3, {values[2]}), (1, {values[0]}), (4, null), (2, {values[1]});
                    """;
            }
        }
    }

    /// <summary>A table cannot share its name with a type.</summary>
    public static string GridOf(string type) => type + "_";
}
