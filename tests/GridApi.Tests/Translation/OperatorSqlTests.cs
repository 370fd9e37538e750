namespace GridApi.Tests.Translation;

public class OperatorSqlTests
{
    [Theory]
    [InlineData("size", "eq", "5", "\"size\" = $1::int4 | 5")]
    [InlineData("size", "ne", "5", "(\"size\" <> $1::int4 OR \"size\" IS NULL) | 5")]
    [InlineData("id", "ne", "5", "\"id\" <> $1::int4 | 5")]
    [InlineData("size", "lt", "\"5\"", "\"size\" < $1::int4 | 5")]
    [InlineData("size", "le", "17.5", "\"size\" < $1::int4 | 18")]
    [InlineData("size", "gt", "3000000000", "\"size\" > $1::int8 | 3000000000")]
    [InlineData("size", "ge", "-17.5", "\"size\" >= $1::int4 | -17")]
    [InlineData("size", "eq", "17.5", "FALSE")]
    [InlineData("size", "gt", """{"field":"id"}""", "\"size\" > \"id\"")]
    [InlineData("size", "in", "[1,2,null]", "(\"size\" = ANY($1::int4[]) OR \"size\" IS NULL) | {\"1\",\"2\"}")]
    [InlineData("size", "in", "[]", "FALSE")]
    [InlineData("size", "notIn", "[1,2]", "(\"size\" = ANY($1::int4[])) IS NOT TRUE | {\"1\",\"2\"}")]
    [InlineData("size", "between", "[1,2]", "(\"size\" >= $1::int4 AND \"size\" <= $2::int4) | 1 | 2")]
    [InlineData("id", "notBetween", "[1,2]", "(\"id\" < $1::int4 OR \"id\" > $2::int4) | 1 | 2")]
    [InlineData("at", "eq", "\"2024-03-31\"",
        "(\"at\" >= $1::timestamptz AND \"at\" < $2::timestamptz) | 2024-03-30 23:00:00+00 | 2024-03-31 22:00:00+00")]
    [InlineData("day", "eq", "\"2024-03-31\"", "\"day\" = $1::date | 2024-03-31")]
    [InlineData("name", "contains", "\"5%_\\\\\"", "\"name\" ILIKE $1::text | %5\\%\\_\\\\%")]
    [InlineData("code", "contains", "\"é\"", "\"code\" COLLATE \"und-x-icu\" ~ $1::text | [éÉ]")]
    [InlineData("name", "notContains", "\"a\"", "(\"name\" ILIKE $1::text) IS NOT TRUE | %a%")]
    [InlineData("name", "startsWith", "\"a\"", "\"name\" ILIKE $1::text | a%")]
    [InlineData("name", "endsWith", "\"'; --\"", "\"name\" ILIKE $1::text | %'; --")]
    [InlineData("name", "like", "\"a_%\"", "\"name\" ILIKE $1::text | a_%")]
    [InlineData("name", "isNull", "null", "\"name\" IS NULL")]
    [InlineData("name", "isNotNull", "null", "\"name\" IS NOT NULL")]
    [InlineData("name", "isEmpty", "null", "(\"name\" IS NULL OR \"name\" = '')")]
    [InlineData("tags", "isNotEmpty", "null", "(\"tags\" IS NOT NULL AND (cardinality(\"tags\") = 0) IS NOT TRUE)")]
    [InlineData("name", "isBlank", "null",
        """("name" IS NULL OR "name" ~ E'^[\\t-\\r \\u00a0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000\\ufeff]*$')""")]
    [InlineData("size", "isNotBlank", "null", "\"size\" IS NOT NULL")]
    [InlineData("tags", "hasAny", """["a"]""", "\"tags\" && $1::text[] | {\"a\"}")]
    [InlineData("tags", "hasAll", """["a","b"]""", "\"tags\" @> $1::text[] | {\"a\",\"b\"}")]
    [InlineData("tags", "hasNone", """["a"]""", "(\"tags\" && $1::text[]) IS NOT TRUE | {\"a\"}")]
    [InlineData("span", "contains", "3", "\"span\" @> $1::int4 | 3")]
    [InlineData("span", "overlaps", "[1,2]",
        "\"span\" && CASE WHEN $1::int4 <= $2::int4 THEN int4range($1::int4, $2::int4, '[]') END | 1 | 2")]
    [InlineData("span", "within", "[1,2]",
        "\"span\" <@ CASE WHEN $1::int4 <= $2::int4 THEN int4range($1::int4, $2::int4, '[]') END | 1 | 2")]
    public void An_operator_leaves_the_column_bare_and_its_values_parameters(string field, string op, string value, string expected) =>
        Assert.Equal(expected, Where($$"""{"field":"{{field}}","op":"{{op}}","value":{{value}}}"""));

    [Theory]
    [InlineData("eq", "true", "false", "\"name\" ILIKE $1::text | a")]
    [InlineData("contains", "false", "false", "\"name\" LIKE $1::text | %a%")]
    [InlineData("eq", "true", "false", "\"name\" ~ $1::text | ^[iIİı]\\.$", "i.")]
    public void Options_choose_the_comparison(string op, string ignoreCase, string ignoreAccents, string expected, string value = "a") =>
        Assert.Equal(expected, Where(
            $$"""{"field":"name","op":"{{op}}","value":"{{value}}","ignoreCase":{{ignoreCase}},"ignoreAccents":{{ignoreAccents}}}"""));

    [Fact]
    public void Not_is_pushed_down_to_the_leaves() => Assert.Equal(
        "(\"id\" >= $1::int4 AND \"name\" IS NOT NULL) | 5",
        Where("""{"not":{"or":[{"field":"id","op":"lt","value":5},{"field":"name","op":"isNull"},{}]}}"""));

    private static string Where(string filter) =>
        SampleGrid.Show(SampleGrid.Rows($$"""{"filter":{{filter}},"timeZone":"Europe/Berlin"}""").Matching)["FROM T WHERE ".Length..];
}
