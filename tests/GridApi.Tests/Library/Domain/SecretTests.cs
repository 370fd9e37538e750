using System.Text.Json.Serialization.Metadata;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library.Domain;

[Collection(nameof(ServedDomain))]
public sealed class SecretTests(ServedDomain domain)
{
    [Theory]
    [InlineData("accounts")]
    [InlineData("users")]
    [InlineData("tokens")]
    public async Task No_row_has_a_secret(string grid)
    {
        var reply = await domain.Server.QueryAsync(grid);

        Assert.Single(reply.Rows);
        Assert.DoesNotContain(ServedDomain.Secret, reply.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_secret_can_be_neither_filtered_nor_written()
    {
        Assert.Equal(400, (await domain.Server.FilterAsync("users", "passwordHash", "startsWith", "\"s\"")).Status);
        Assert.Contains("Unknown field", (await domain.EditAsync("users/ann", """{"passwordHash": "x"}""")).Text, StringComparison.Ordinal);
        Assert.Equal("id name mustChangePassword nickname salary converted", await FieldsAsync(domain.Server, "accounts"));
    }

    [Fact]
    public async Task Newtonsofts_contract_hides_and_names_where_mvc_uses_it()
    {
        await using var server = await domain.StartAsync(
            api => api.Grid<Account>("accounts"), services => services.AddControllers().AddNewtonsoftJson());

        Assert.Equal("id name mustChangePassword alias converted", await FieldsAsync(server, "accounts"));
    }

    [Fact]
    public async Task A_contract_modifier_hides_for_minimal_apis_though_mvc_has_options_of_its_own()
    {
        static void Hide(JsonTypeInfo type) =>
            type.Properties.FirstOrDefault(property => property.Name == "salary")?.ShouldSerialize = (_, _) => false;
        await using var server = await domain.StartAsync(api => api.Grid<Account>("accounts"), services => services
            .ConfigureHttpJsonOptions(json =>
                json.SerializerOptions.TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { Hide } })
            .AddControllers().AddJsonOptions(json => json.JsonSerializerOptions.WriteIndented = true));

        Assert.Equal("id name mustChangePassword nickname converted", await FieldsAsync(server, "accounts"));
    }

    [Fact]
    public async Task A_grid_shows_its_only_fields_and_the_secrets_that_it_names()
    {
        await using var server = await domain.StartAsync(api => api
            .Grid<IdentityUser>("users", grid => grid.OnlyFields(it => it.Id, it => it.UserName, it => it.SecurityStamp))
            .Grid<IdentityUserToken<string>>("tokens", grid => grid.Field(it => it.Value, field => field.RequireAuthorization("boss")))
            .Grid<Review>("reviews", grid => grid.OnlyFields(it => it.Id, it => it.Phone))
            .Grid<Basket>("baskets", grid => grid.OnlyFields(it => it.Id))
            .Grid<Basket>("filled", grid => grid.OnlyFields(it => it.Id, it => it.Lines))
            .Grid<Line>("lines"));

        Assert.Equal("id userName securityStamp", await FieldsAsync(server, "users"));
        Assert.Equal("id phone.country phone.number", await FieldsAsync(server, "reviews"));
        Assert.Contains(ServedDomain.Secret, (await server.WithToken("a:ann:boss").QueryAsync("tokens")).Text, StringComparison.Ordinal);
        Assert.Equal(400, (await server.FilterAsync("baskets", "lines", "any")).Status);
        Assert.Equal([1], (await server.FilterAsync("filled", "lines", "any")).Ids);
    }

    private static async Task<string> FieldsAsync(TestServer server, string grid) => string.Join(
        ' ', (await server.GetAsync(TestServer.PathOf(grid)))["fields"].EnumerateArray().Select(field => field.GetProperty("name")));
}
