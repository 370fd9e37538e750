using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.Swagger;

namespace GridApi.Tests.Library;

/// <summary>An application's OpenAPI document, from either generator. No database is read for it.</summary>
public sealed partial class DocumentTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_document_has_the_grids_their_fields_and_the_applications_typed_endpoints(bool isSwashbuckle)
    {
        var text = await GenerateAsync(isSwashbuckle);
        var document = JsonNode.Parse(text)!;
        JsonNode? Resolve(JsonNode? node) => (string?)node?["$ref"] is { } reference ? Find(document, reference) : node;
        JsonNode? SchemaOf(JsonNode? content) => Resolve(Resolve(content)?["content"]?["application/json"]?["schema"]);

        Assert.Empty(OpenApiDocument.Parse(text, OpenApiConstants.Json).Diagnostic!.Errors);
        Assert.All(Reference().Matches(text), match => Assert.NotNull(Find(document, match.Value)));
        foreach (var path in new[] { "/api/v1/grids/{grid}/query", "/other/{grid}/query", "/mvc/purchases", "/buyers/{id}" })
        {
            Assert.NotNull(SchemaOf(document["paths"]![path]!["post"]!["requestBody"])!["properties"]!["filter"]);
        }

        foreach (var path in new[] { "/mvc/purchases", "/buyers/{id}" })
        {
            var operation = document["paths"]![path]!["get"]!;
            var names = operation["parameters"]!.AsArray().Select(parameter => (string?)parameter!["name"]).ToList();
            Assert.Equal((true, false), (names.Contains("filter"), names.Contains("request")));
            Assert.NotNull(Resolve(SchemaOf(operation["responses"]!["200"])!["properties"]!["rows"]!["items"])!["properties"]!["title"]);
            Assert.NotNull(operation["responses"]!["400"]);
        }

        var grid = Resolve(document["paths"]!["/api/v1/grids/{grid}/query"]!["post"]!["parameters"]![0])!;
        var other = Resolve(document["paths"]!["/other/{grid}/query"]!["post"]!["parameters"]![0])!;
        Assert.Equal(("purchases", "buyers"), ((string?)grid["schema"]!["enum"]![0], (string?)other["schema"]!["enum"]![0]));
        Assert.Contains("`title`, `total`, `stage`", (string?)grid["description"], StringComparison.Ordinal);
        Assert.DoesNotMatch("`cost`|`tenant`", (string?)grid["description"]);
    }

    private static JsonNode? Find(JsonNode document, string reference) =>
        reference.Split('/').Skip(1).Aggregate((JsonNode?)document, (node, step) => node?[step]);

    private static async Task<string> GenerateAsync(bool isSwashbuckle)
    {
        await using var server = await TestHost.StartAsync(
            services =>
            {
                services.AddDbContext<StoreContext>(options => options.UseNpgsql())
                    .AddGridApi<StoreContext>(api => api
                        .Grid<Purchase>("purchases", grid => grid.Field(it => it.Cost, field => field.RequireAuthorization("boss"))))
                    .AddGridApi<StoreContext>(api => api.RoutePrefix("other").Grid<Buyer>("buyers"));
                services.AddOpenApi().AddSwaggerGen().AddControllers().AddApplicationPart(typeof(OwnGridController).Assembly);
            },
            app =>
            {
                app.MapOpenApi();
                app.MapMethods("/buyers/{id:int}", ["GET", "POST"], (int id, GridRequest request, StoreContext db) => db.Purchases
                    .Where(it => it.BuyerId == id).Select(it => new PurchaseLine(it.Id, it.Title, it.Total)).ToGridPageAsync(request));
            });
        if (!isSwashbuckle)
        {
            return (await server.GetAsync("/openapi/v1.json")).Text;
        }

        var generated = server.Services.GetRequiredService<ISwaggerProvider>().GetSwagger("v1");
        return await generated.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_0);
    }

    [GeneratedRegex("""#/components/[^"]+""")]
    private static partial Regex Reference();
}
