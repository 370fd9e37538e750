using GridApi.Tests.Harness;
using GridApi.Tests.Library;

namespace GridApi.Tests.Maps;

public sealed class LibraryMapTests(ServedMappings served) : IClassFixture<ServedMappings>
{
    [Fact]
    public async Task An_application_s_grid_has_tiles_an_extent_and_distances()
    {
        var feature = Assert.Single(await served.Server.TileAsync("items", 1, 1, 0, new { fields = "asNumber" }));
        var extent = await served.Server.PostAsync(TestServer.PathOf("items", "extent"), "{}");
        var nearest = await served.Server.QueryAsync("items", """{"sort": [{"field": "place", "near": [1, 2]}], "limit": 1}""");

        Assert.Equal(nearest.Column("asNumber")[0].GetString(), feature.Attributes["asNumber"]);
        Assert.Equal("[1,2,1,2]", extent["bbox"].GetRawText());
        Assert.Equal(0, nearest.Column("_distance")[0].GetDouble());

        // The key is stored as another number, which must not pass for it.
        Assert.False(feature.Attributes.Exists("id"));
    }
}
