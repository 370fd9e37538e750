using GridApi.Tests.Harness;

namespace GridApi.Tests.Schemas;

public sealed class NameTests(NameTests.Data data) : IClassFixture<NameTests.Data>
{
    private const string Odd = "Order \"Lines\"; a/b.c é";

    [Theory]
    [InlineData("select")]
    [InlineData("Two Words")]
    [InlineData("a\"b")]
    [InlineData("it's")]
    [InlineData("a.b")]
    [InlineData("$1")]
    [InlineData("@p; --")]
    [InlineData("-minus,comma")]
    [InlineData("名前")]
    [InlineData("t")]
    [InlineData(" ")]
    public async Task Any_legal_identifier_works(string field)
    {
        var query = new
        {
            fields = new[] { field },
            filter = new { field, op = "gt", value = 1 },
            sort = new[] { new { field, direction = "desc" } },
        };

        Assert.Equal([3, 2], (await data.Server.WalkAsync(Odd, query, 1)).Column(field).Select(value => value.GetInt32()));
    }

    [Theory]
    [InlineData("unitPrice", "unit_price")]
    [InlineData("UNIT_PRICE", "unit_price")]
    [InlineData("Code", "Code")]
    [InlineData("code", "code")]
    public async Task A_field_may_be_spelled_another_way(string sent, string served) => Assert.Equal(
        ["id", served],
        (await data.Server.QueryAsync("spelled", new { fields = new[] { sent } })).Rows[0].EnumerateObject().Select(m => m.Name));

    [Fact]
    public async Task A_spelling_that_fits_two_fields_is_refused() =>
        (await data.Server.FilterAsync("spelled", "CODE", "isNull")).AssertInvalid("filter.field", "Code", "code");

    public sealed class Data() : ServedDatabase(""""
        create table "Order ""Lines""; a/b.c é" (
            "the key", "select", "Two Words", "a""b", "it's", "a.b", "$1", "@p; --", "-minus,comma", "名前", t, " ")
            as select n, n, n, n, n, n, n, n, n, n, n, n from generate_series(1, 3) n;
        alter table "Order ""Lines""; a/b.c é" add primary key ("the key");
        create table spelled (id int primary key, unit_price int, "Code" int, code int);
        insert into spelled values (1);
        """");
}
