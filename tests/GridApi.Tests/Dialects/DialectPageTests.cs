using GridApi.Core.Settings.Extending;
using GridApi.Tests.Commands;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Dialects;

[Collection(nameof(DemoFixture))]
public sealed class DialectPageTests(DemoFixture demo)
{
    public static TheoryData<string> Dialects => [.. DialectPage.Examples.Keys];

    [Fact]
    public async Task The_page_and_the_OpenAPI_document_list_every_dialect()
    {
        var listed = (await demo.Server.GetAsync("/openapi/v1.json"))["components"].GetProperty("schemas").GetProperty("Dialect");

        Assert.Equal(BuiltInClients.DialectNames.Order(), DialectPage.Examples.Keys.Order());
        Assert.Equal(
            BuiltInClients.DialectNames.Order(),
            listed.GetProperty("enum").EnumerateArray().Select(name => name.GetString()!).Order());
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task An_example_finds_the_cities_that_the_page_promises(string dialect)
    {
        var filter = Json.Parse(DialectPage.Examples[dialect]);
        foreach (var named in (string?[])[dialect, null])
        {
            var reply = await demo.Server.QueryAsync("cities", new { filter, dialect = named, sort = "name" });

            Assert.Equal(["Cork", "Dublin"], reply.Column("name").Select(name => name.GetString()));
        }
    }
}
