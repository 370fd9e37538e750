using System.Text.Json;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Library.Domain;

[Collection(nameof(ServedDomain))]
public sealed class RuleTests(ServedDomain domain)
{
    [Theory]
    [InlineData("lines/1", """{"units": -5}""", "units", "cannot hold")]
    [InlineData("lines/1", """{"units": -5, "note": "x"}""", "units", "cannot hold")]
    [InlineData("lines", """{"basketId": 1, "units": -5, "note": "x"}""", "units", "cannot hold")]
    [InlineData("lines", """{"basketId": 1, "units": 1}""", "note", "needs a value")]
    [InlineData("lines/1", """{"count": -1}""", "count", "Count from zero.")]
    [InlineData("lines/1", """{"low": -1}""", "low", "Not that low.")]
    [InlineData("lines/1", """{"floor": -1}""", "floor", "cannot hold")]
    [InlineData("reviews/1", """{"stars": 99}""", "stars", "between 1 and 5")]
    [InlineData("reviews/1", """{"email": ""}""", "email", "is required")]
    [InlineData("reviews/1", """{"email": "nobody"}""", "email", "e-mail address")]
    [InlineData("reviews/1", """{"stars": 1}""", "isPublic", "Keep it private.")]
    [InlineData("reviews", """{"email": "c@example.com", "isPublic": true}""", "stars", "between 1 and 5")]
    [InlineData("reviews", """{"email": "c@example.com", "stars": 2}""", "isPublic", "needs a value")]
    [InlineData("reviews/1", """{"email": "spam@example.com"}""", "$", "No spam.")]
    [InlineData("reviews/1", """{"phone.number": "555"}""", "phone.country", "needs a value")]
    [InlineData("reviews/2", """{"phone.number": "5"}""", "phone.number", "minimum length")]
    [InlineData("reviews/2", """{"phone.number": null}""", "phone.number", "needs a value")]
    [InlineData("reviews/1", """{"tip.amount": 5}""", "tip.currency", "needs a value")]
    [InlineData("reviews/2", """{"tip.amount": 500}""", "tip.amount", "between 0 and 100")]
    [InlineData("logins", """{"provider": "own"}""", "key", "needs a value")]
    [InlineData("products", """{"price": 1}""", "title", "needs a value")]
    [InlineData("products/1", """{"price": -1}""", "price", "A price is not negative.")]
    [InlineData("products/1", """{"title": {"value": ""}}""", "title", "A title cannot be empty.")]
    [InlineData("products/1", """{"tier": "Golf"}""", "tier", "Gold")]
    [InlineData("products/1", """{"doubled": 0.001}""", "doubled", "cannot hold")]
    public async Task What_the_application_would_refuse_is_a_422_at_its_cell(string target, string cells, string path, string words) =>
        (await domain.EditAsync(target, cells)).AssertProblem(422, "invalid_row", path, words);

    [Theory]
    [InlineData("lines/1", """{"note": " padded "}""", """{"note": "padded", "units": 2}""")]
    [InlineData("lines", """{"basketId": 1, "units": 4, "note": "x"}""", """{"basketId": 1, "units": 4}""")]
    [InlineData("reviews", """{"email": "c@example.com", "stars": 2, "isPublic": true}""", """{"author": "system"}""")]
    [InlineData("reviews/1", """{"phone.country": "fr", "phone.number": "123"}""", """{"phone.country": "fr"}""")]
    [InlineData("reviews/2", """{"phone.country": null, "phone.number": null}""", """{"phone.number": null}""")]
    [InlineData("reviews/2", """{"tip.amount": null, "tip.currency": null}""", """{"tip.amount": null}""")]
    [InlineData("reviews/2", """{"tip.amount": 7}""", """{"tip.amount": 7, "tip.currency": "EUR"}""")]
    [InlineData("carts", "{}", """{"id": 77, "stage": "9"}""")]
    [InlineData("products/1", """{"price": 2.5, "doubled": 1.5, "cents": 250}""", """{"price": 2.5, "doubled": 1.5, "cents": 250}""")]
    [InlineData("products/1", """{"tier": "Silver"}""", """{"tier": {"name": "Silver", "value": 1}}""")]
    [InlineData("products/1", """{"title": "Fig"}""", """{"title": {"value": "Fig"}}""")]
    [InlineData("products/1", """{"path": "x.y", "code": " c "}""", """{"path": "x.y", "code": "c"}""")]
    public async Task What_it_would_take_is_stored_as_it_would_store_it(string target, string cells, string expected)
    {
        var reply = await domain.EditAsync(target, cells);

        Assert.True(reply.Status is 200 or 201, reply.ToString());
        Assert.All(JsonElement.Parse(expected).EnumerateObject(), cell => Json.AssertEqual(cell.Value.GetRawText(), reply[cell.Name]));
    }

    [Fact]
    public async Task A_part_starts_from_the_entitys_default_and_leaves_that_instance_alone()
    {
        var reply = await domain.EditAsync("reviews", """{"email": "c@example.com", "stars": 2, "isPublic": true, "fee.amount": 9}""");

        Assert.Equal((9, "EUR"), (reply["fee.amount"].GetDecimal(), reply["fee.currency"].GetString()));
        Assert.Equal(0, Money.Zero.Amount);
    }

    [Fact]
    public async Task A_key_that_a_batch_inserts_twice_is_a_conflict()
    {
        var insert = new { action = "insert", values = new { provider = "own", key = "k" } };
        var route = TestServer.PathOf("logins", "changes") + "?dryRun=true";

        var reply = await domain.Server.PostAsync(route, new { changes = new[] { insert, insert } });

        reply.AssertProblem(409, "conflict");
    }

    [Fact]
    public async Task A_shadow_key_that_is_named_can_be_filtered() =>
        Assert.Equal([1, 2], (await domain.Server.FilterAsync("lines", "basketId", "eq", "1")).Ids);
}
