using GridApi.Tests.Harness;

namespace GridApi.Tests.Filters;

/// <summary>What operators mean on particular types. Row 4 is all nulls, and each case is also tried under <c>not</c>.</summary>
public sealed class OperatorTests(OperatorTests.Data data) : IClassFixture<OperatorTests.Data>
{
    [Theory]
    [InlineData("n", "eq", "\"17\"", 1)]
    [InlineData("n", "eq", "1.7e1", 1)]
    [InlineData("n", "eq", "17.5")]
    [InlineData("n", "gt", "17.5", 2)]
    [InlineData("n", "le", "17.5", 1, 3)]
    [InlineData("n", "ge", "-5.5", 1, 2, 3)]
    [InlineData("n", "lt", "1e30", 1, 2, 3)]
    [InlineData("n", "gt", "99999999999")]
    [InlineData("n", "between", "[17.5,99999]", 2)]
    [InlineData("n", "between", "[18,17]")]
    [InlineData("n", "in", "[17.5,18,99999999999]", 2)]
    [InlineData("n", "in", "[]")]
    [InlineData("n", "in", "[null]", 4)]
    [InlineData("n", "notIn", "[]", 1, 2, 3, 4)]
    [InlineData("n", "notIn", "[17,null]", 2, 3)]
    [InlineData("n", "isBlank", "null", 4)]
    [InlineData("big", "eq", "9007199254740993", 2)]
    [InlineData("big", "in", """["9007199254740992"]""", 1)]
    [InlineData("price", "eq", "17.001")]
    [InlineData("price", "lt", "1e20", 1, 2, 3)]
    [InlineData("single", "eq", "0.1", 1)]
    [InlineData("single", "eq", "\"NaN\"", 2)]
    [InlineData("single", "le", "\"-Infinity\"", 3)]
    [InlineData("flag", "eq", "\"true\"", 1)]
    [InlineData("flag", "ne", "true", 2, 3, 4)]
    [InlineData("level", "eq", "\"high\"", 2)]
    [InlineData("level", "contains", "\"IG\"", 2)]
    [InlineData("level", "gt", "\"low\"", 2, 3)]
    [InlineData("uid", "contains", "\"9C0B\"", 1)]
    [InlineData("mail", "eq", "\"ann@X.org\"", 1)]
    [InlineData("mail", "in", """["BOB@X.ORG"]""", 2)]
    [InlineData("code", "eq", "\"ab\"", 1)]
    [InlineData("code", "eq", "\"abcde\"")]
    [InlineData("code", "endsWith", "\"b\"", 1)]
    [InlineData("code", "isEmpty", "null", 3, 4)]
    [InlineData("span", "eq", "\"24 hours\"", 1)]
    [InlineData("span", "gt", "\"P1D\"", 2)]
    [InlineData("cash", "gt", "12.49", 1, 2)]
    [InlineData("positive", "gt", "-1", 1, 2, 3)]
    [InlineData("tags", "hasAny", """["a","z"]""", 1)]
    [InlineData("tags", "hasAny", "[]")]
    [InlineData("tags", "hasAll", """["a","b"]""", 1)]
    [InlineData("tags", "hasAll", """["b"]""", 1, 2)]
    [InlineData("tags", "hasNone", """["a"]""", 2, 3, 4)]
    [InlineData("tags", "isEmpty", "null", 3, 4)]
    [InlineData("tags", "isBlank", "null", 3, 4)]
    [InlineData("scores", "hasAny", """[4,"9",2.5,99999999999]""", 2)]
    [InlineData("scores", "hasAll", "[1,2.5]")]
    [InlineData("levels", "hasAll", """["low"]""", 1)]
    [InlineData("positives", "hasAny", "[-1,1]", 1)]
    [InlineData("seats", "contains", "5", 2)]
    [InlineData("seats", "contains", "4", 1)]
    [InlineData("seats", "overlaps", "[4,5]", 1, 2)]
    [InlineData("seats", "overlaps", "[0,1]", 1)]
    [InlineData("seats", "isNull", "null", 4)]
    [InlineData("stay", "within", """["2024-01-01","2024-01-09"]""", 1)]
    [InlineData("stay", "within", """["2024-01-02","2024-01-09"]""")]
    [InlineData("shift", "contains", "\"2024-01-01T09:00:00Z\"", 1)]
    [InlineData("shift", "overlaps", """["2023-12-31","2024-01-01"]""", 1)]
    [InlineData("shift", "within", """["2024-01-01","2024-01-01"]""", 1)]
    [InlineData("slots", "contains", "4", 2)]
    [InlineData("slots", "overlaps", "[6,7]", 1)]
    [InlineData("slots", "within", "[2,9]", 2)]
    [InlineData("doc", "isNotNull", "null", 1, 2, 3)]
    [InlineData("n", "eq", """{"field":"price"}""", 1)]
    [InlineData("n", "ne", """{"field":"price"}""", 2, 3, 4)]
    [InlineData("n", "lt", """{"field":"big"}""", 1, 2)]
    [InlineData("price", "between", """[{"field":"n"},18]""", 1, 3)]
    [InlineData("mail", "startsWith", """{"field":"code"}""", 2, 3)]
    [InlineData("seats", "contains", """{"field":"positive"}""", 1)]
    [InlineData("seats", "overlaps", """[{"field":"id"},5]""", 1, 2)]
    [InlineData("seats", "within", """[{"field":"id"},{"field":"id"}]""", 3)]
    [InlineData("scores", "hasAny", """[{"field":"id"}]""", 1)]
    public async Task A_leaf_and_its_negation_share_out_the_rows(string field, string op, string value, params int[] ids)
    {
        var leaf = new { field, op, value = Json.Parse(value) };

        Assert.Equal(ids, (await data.Server.FilterAsync("things", leaf)).Ids);
        Assert.Equal(Enumerable.Range(1, 4).Except(ids), (await data.Server.FilterAsync("things", new { not = leaf })).Ids);
    }

    [Theory]
    [InlineData("{}", 1, 2, 3, 4)]
    [InlineData("""{"or":[]}""", 1, 2, 3, 4)]
    [InlineData("""{"not":{"and":[{},null]}}""", 1, 2, 3, 4)]
    [InlineData("""{"not":null}""", 1, 2, 3, 4)]
    [InlineData("""{"or":[{},null,{"and":[]},{"not":{}},{"field":"id","op":"eq","value":2}]}""", 2)]
    [InlineData("""{"NOT":{"Or":[{"FIELD":"N","Op":"eq","Value":17},{"field":"flag","op":"isNull"}]}}""", 2, 3)]
    [InlineData("""{"field":"mail","op":"eq","value":"ann@x.org","ignoreCase":false}""")]
    [InlineData("""{"field":"mail","op":"contains","value":"ann","ignoreCase":false}""")]
    public async Task Empty_parts_drop_out_and_options_apply(string filter, params int[] ids) =>
        Assert.Equal(ids, (await data.Server.FilterAsync("things", filter)).Ids);

    [Theory]
    [InlineData("n", "eq", "\"xyz\"", "filter.value")]
    [InlineData("n", "in", """[1,2,"xyz"]""", "filter.value[2]")]
    [InlineData("n", "hasAny", "[1]", "filter.op")]
    [InlineData("flag", "eq", "\"maybe\"", "filter.value")]
    [InlineData("level", "eq", "\"hihg\"", "filter.value")]
    [InlineData("uid", "eq", "\"9c0b\"", "filter.value")]
    [InlineData("span", "eq", "\"soon\"", "filter.value")]
    [InlineData("seats", "overlaps", "[1]", "filter.value")]
    [InlineData("tags", "hasAny", "\"a\"", "filter.value")]
    [InlineData("n", "eq", """{"field":"uid"}""", null)]
    [InlineData("level", "lt", """{"field":"span"}""", null)]
    [InlineData("seats", "contains", """{"field":"uid"}""", "filter.value")]
    public async Task A_value_that_does_not_fit_is_refused(string field, string op, string value, string? path) =>
        (await data.Server.FilterAsync("things", field, op, value)).AssertInvalid(path);

    public sealed class Data() : ServedDatabase("""
        create type level as enum ('low', 'high', 'extreme');
        create domain positive as int check (value > 0);
        create table things (
            id int primary key, n smallint, big bigint, price numeric(6, 2), single real, flag bool, level level, uid uuid, mail citext,
            code char(4), span interval, cash money, positive positive, tags varchar[], scores int[], levels level[], positives positive[],
            seats int4range, stay daterange, shift tstzrange, slots int4multirange, doc json);
        insert into things values
            (1, 17, 9007199254740992, 17, 0.1, true, 'low', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 'Ann@x.org', 'ab', '1 day', 12.5, 1,
                '{a,b}', '{1,2}', '{low}', '{1}', '[1,5)', '[2024-01-01,2024-01-09]', '[2024-01-01 09:00Z,2024-01-02 00:00Z)',
                '{[1,3),[7,9)}', '{}'),
            (2, 18, 9007199254740993, 17.5, 'NaN', false, 'high', '00000000-0000-0000-0000-000000000000', 'bob@x.org', 'bob@', '1 month',
                1000, 2, '{b,NULL}', '{{3},{4}}', '{high}', '{2}', '[5,)', '[2024-01-05,2024-01-10]', '[2024-01-02 00:00Z,)',
                '{[4,6)}', '1'),
            (3, -5, -6, 0, '-Infinity', false, 'extreme', null, '', '', '-1 hour', -3, 3, '{}', '{}', '{}', '{}', 'empty', '(,)', null,
                '{[20,30)}', '[1]');
        insert into things values (4);
        """);
}
