using System.Text.Json;
using GridApi.Core.Schema;
using GridApi.Postgres.Cells;

namespace GridApi.Tests.Cells;

public sealed class CellFormatTests(CellDatabase database) : IClassFixture<CellDatabase>
{
    [Theory]
    [InlineData("bool", "t", "true")]
    [InlineData("bool", "f", "false")]
    [InlineData("int2", "-32768", "-32768")]
    [InlineData("int4", "2147483647", "2147483647")]
    [InlineData("int8", "9007199254740992", "9007199254740992")]
    [InlineData("int8", "-9007199254740992", "-9007199254740992")]
    [InlineData("oid", "4294967295", "4294967295")]
    [InlineData("positive", "7", "7")]
    [InlineData("numeric", "0", "0")]
    [InlineData("numeric", "-0.00012", "-0.00012")]
    [InlineData("numeric(10,2)", "12.5", "12.50")]
    [InlineData("numeric", "10000", "10000")]
    [InlineData("numeric", "12345678.9012345", "12345678.9012345")]
    [InlineData("numeric", "1.50000000000000000000", "1.50000000000000000000")]
    [InlineData("numeric", "0.00000000000000000000", "0.00000000000000000000")]
    [InlineData("numeric", "9e15", "9000000000000000")]
    [InlineData("money", "-1234.5", "-1234.50")]
    [InlineData("float4", "0.1", "0.1")]
    [InlineData("float4", "1e-45", "1E-45")]
    [InlineData("float8", "0.30000000000000004", "0.30000000000000004")]
    [InlineData("float8", "-0", "-0")]
    [InlineData("float8", "5e-324", "5E-324")]
    [InlineData("float8", "1.7976931348623157e308", "1.7976931348623157E+308")]
    [InlineData("json", """{"a": 1e999, "a": "\ud800"}""", """{"a": 1e999, "a": "\ud800"}""")]
    [InlineData("jsonb", """{"n":12345678901234567890.10}""", """{"n": 12345678901234567890.10}""")]
    [InlineData("jsonb", "null", "null")]
    [InlineData("int4[]", "{}", "[]")]
    [InlineData("int8[]", "{{1,NULL},{3,9007199254740993}}", """[[1,null],[3,"9007199254740993"]]""")]
    [InlineData("int2[]", "[-1:0]={1,2}", "[1,2]")]
    [InlineData("int4[]", "{{{{{{1}}}}}}", "[[[[[[1]]]]]]")]
    [InlineData("text[]", """{"a,b","",NULL,"NULL","\"\\"}""", """["a,b","",null,"NULL","\"\\"]""")]
    [InlineData("float8[]", "{NaN,1.5}", """["NaN",1.5]""")]
    [InlineData("jsonb[]", """{"{}",1}""", "[{},1]")]
    [InlineData("bytea[]", """{"\\x00ff"}""", """["AP8="]""")]
    [InlineData("timestamptz[]", """{"2024-05-01 12:00+02",infinity}""", """["2024-05-01T10:00:00Z","infinity"]""")]
    [InlineData("mood[]", """{sad,"NULL",NULL}""", """["sad","NULL",null]""")]
    [InlineData("feeling[]", "{sad}", """["sad"]""")]
    [InlineData("ext.citext[]", "{Ab}", """["Ab"]""")]
    [InlineData("positive[]", "{1,2}", "[1,2]")]
    [InlineData("inet[]", "[0:1][2:3]={{10.0.0.1,NULL},{::1,10.0.0.0/8}}", """[["10.0.0.1",null],["::1","10.0.0.0/8"]]""")]
    [InlineData("inet[]", "{}", "[]")]
    [InlineData("money[]", "{1.5,NULL}", "[1.50,null]")]
    [InlineData("oid[]", "{4294967295}", "[4294967295]")]
    [InlineData("interval[]", """{"1 day"}""", """["1 day"]""")]
    [InlineData("box[]", "{(1,1),(0,0);(2,2),(0,0)}", """["(1,1),(0,0)","(2,2),(0,0)"]""")]
    [InlineData("pair[]", """{"(1,a)","(,)",NULL}""", """["(1,a)","(,)",null]""")]
    [InlineData("daterange[]", """{"[2024-01-02,)",NULL}""", """["[2024-01-02,)",null]""")]
    [InlineData("numbers[]", """{"{1,2}","{3}",NULL}""", "[[1,2],[3],null]")]
    [InlineData("moods[]", """{"{sad,sad}","{}"}""", """[["sad","sad"],[]]""")]
    [InlineData("prices[]", """{"{1,2}",NULL,"{3}"}""", "[[1.00,2.00],null,[3.00]]")]
    [InlineData("ext.geometry(Point,4326)", "POINT(1 2)", """{"type":"Point","coordinates":[1,2]}""")]
    [InlineData("ext.geometry[]", "{POINT(1 2):NULL}", """[{"type":"Point","coordinates":[1,2]},null]""")]
    public async Task A_value_is_written_as_its_json(string type, string value, string json) =>
        Assert.Equal([json, "null"], (await database.ReadAsync(type, value, null)).Select(cell => cell.Json));

    [Theory]
    [InlineData("numeric", "1e16", "10000000000000000")]
    [InlineData("date", "0001-12-31 BC", "0000-12-31")]
    [InlineData("date", "4714-11-24 BC", "-004713-11-24")]
    [InlineData("date", "10000-01-01", "+010000-01-01")]
    [InlineData("date", "5874897-12-31", "+5874897-12-31")]
    [InlineData("timestamp", "1999-12-31 23:59:59.999999", "1999-12-31T23:59:59.999999")]
    [InlineData("timestamp", "4714-11-24 00:00 BC", "-004713-11-24T00:00:00")]
    [InlineData("timestamp", "294276-12-31 23:59:59.999999", "+294276-12-31T23:59:59.999999")]
    [InlineData("timestamptz", "2024-03-10 14:00+02", "2024-03-10T12:00:00Z")]
    [InlineData("timestamptz", "0044-03-15 12:00:00.12Z BC", "-000043-03-15T12:00:00.12Z")]
    [InlineData("char(4)", "ab  ", "ab")]
    [InlineData("bytea", "\\x00ff10", "AP8Q")]
    [InlineData("bytea", "", "")]
    [InlineData("interval", "-9223372036854775808 microseconds", "-2562047788:00:54.775808")]
    [InlineData("tstzrange", "[2024-01-02 03:00+02,infinity]", """["2024-01-02 01:00:00+00",infinity]""")]
    public async Task A_value_is_written_as_a_string(string type, string value, string text) =>
        Assert.Equal([text, null], (await database.ReadAsync(type, value, null)).Select(StringOf));

    [Theory]
    [InlineData("int8", "9007199254740993", "-9007199254740993", "-9223372036854775808")]
    [InlineData("numeric", "12345678.90123456", "-1234567890123456", "NaN", "Infinity", "-Infinity")]
    [InlineData("money", "-92233720368547758.08")]
    [InlineData("float4", "NaN")]
    [InlineData("float8", "Infinity", "-Infinity")]
    [InlineData("text", "", "é \"q\" \\ \n 😀")]
    [InlineData("varchar(3)", "abc")]
    [InlineData("name", "a b")]
    [InlineData("ext.citext", "MiXed")]
    [InlineData("\"char\"", "x")]
    [InlineData("date", "2024-02-29", "0001-02-03", "9999-12-31", "infinity", "-infinity")]
    [InlineData("timestamp", "infinity")]
    [InlineData("timestamptz", "-infinity")]
    [InlineData("time", "00:00:00.000001", "24:00:00")]
    [InlineData("timetz", "12:00:00+05:30")]
    [InlineData(
        "interval",
        "00:00:00",
        "-1 years -2 mons +3 days -04:05:06.7",
        "-1 days +02:00:00",
        "-1 mons +1 day 02:00:00",
        "-178956970 years -8 mons -2147483648 days +2562047788:00:54.775807")]
    [InlineData("uuid", "00112233-4455-6677-8899-aabbccddeeff")]
    [InlineData("mood", "so \"so\"")]
    [InlineData("feeling", "sad")]
    [InlineData("pair", "(,)", "(1,)")]
    [InlineData("inet", "10.0.0.1")]
    [InlineData("cidr", "10.0.0.0/8")]
    [InlineData("macaddr", "08:00:2b:01:02:03")]
    [InlineData("bit(3)", "101")]
    [InlineData("varbit", "")]
    [InlineData("xml", "<a>b</a>")]
    [InlineData("point", "(1,2.5)")]
    [InlineData("circle", "<(0,0),1>")]
    [InlineData("tsvector", "'a':1 'b'")]
    [InlineData("tsquery", "'a' & 'b'")]
    [InlineData("jsonpath", "$.\"a\"")]
    [InlineData("pg_lsn", "16/B374D848")]
    [InlineData("tid", "(1,2)")]
    [InlineData("xid", "7")]
    [InlineData("regclass", "pg_class")]
    [InlineData("int2vector", "1 2")]
    [InlineData("aclitem", "postgres=r/postgres")]
    [InlineData("int4range", "[1,5)")]
    [InlineData("nummultirange", "{[1.5,2),[3,)}")]
    [InlineData("daterange", "empty", """["0044-03-15 BC",2024-01-02)""")]
    [InlineData("tsrange", "(,)")]
    [InlineData("datemultirange", "{}", "{(,2024-01-02),[2024-02-03,2024-03-04)}")]
    [InlineData("days", "(2024-01-02,2024-03-04]")]
    [InlineData("spans", """["-1 days +02:00:00",01:00:00)""")]
    [InlineData("ext.hstore", "\"a\"=>NULL")]
    [InlineData("ext.ltree", "a.b")]
    [InlineData("ext.cube", "(1, 2)")]
    [InlineData("ext.ean13", "978-0-393-04002-9")]
    public async Task A_value_is_written_as_its_own_text(string type, params string?[] values) =>
        Assert.Equal([.. values, null], (await database.ReadAsync(type, [.. values, null])).Select(StringOf));

    [Fact]
    public async Task A_numeric_outside_the_range_of_a_double_is_a_string()
    {
        var cells = await database.ReadAsync("numeric", "1e-307", "1e-308", "1e-16383", "-9e131071");

        Assert.Equal(cells[0].PostgresText, cells[0].Json);
        Assert.All(cells.Skip(1), cell => Assert.Equal(cell.PostgresText, StringOf(cell)));
    }

    [Fact]
    public async Task Json_of_any_depth_is_kept()
    {
        var deep = new string('[', 3000) + new string(']', 3000);

        Assert.Equal(deep, (await database.ReadAsync("jsonb", deep))[0].Json);
    }

    [Fact]
    public async Task A_cell_that_is_written_in_pieces_stays_whole()
    {
        var text = new string('€', 1_000_000);
        var bytes = new byte[2_000_000];
        new Random(1).NextBytes(bytes);

        Assert.Equal(text, StringOf((await database.ReadAsync("text", text))[0]));
        Assert.Equal(Convert.ToBase64String(bytes), StringOf((await database.ReadAsync("bytea", @"\x" + Convert.ToHexString(bytes)))[0]));
    }

    [Fact]
    public void Broken_utf8_becomes_a_replacement_character()
    {
        var text = CellDatabase.Write(CellFormats.For(DataType.Text), [(byte)'a', 0xFF]);
        var json = CellDatabase.Write(CellFormats.For(DataType.Jsonb), [1, (byte)'"', (byte)'a', 0xFF, (byte)'"']);

        Assert.All([text, json], written => Assert.Equal("a\uFFFD", JsonSerializer.Deserialize<string>(written)));
    }

    private static string? StringOf(Cell cell) => JsonSerializer.Deserialize<string>(cell.Json);
}
