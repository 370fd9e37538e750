namespace GridApi.Tests.Clients;

[Collection(nameof(ServedThings))]
public sealed class ReactBootstrapFilterTests(ServedThings things)
{
    [Theory]
    [InlineData("""{"nick":{"type":"string","scheme":"startsWith","searchString":"a","enabled":true}}""", 2)]
    [InlineData("""{"mood":{"type":"string","scheme":"contains","searchString":"Hi","enabled":true}}""", 2)]
    [InlineData("""{"name":{"type":"string","scheme":"endsWith","searchString":"fe","enabled":true}}""", 2)]
    [InlineData("""{"amount":{"type":"number","scheme":"equals","numValue":null,"enabled":true}}""", 1, 2, 3, 4)]
    [InlineData("""{"amount":{"type":"number","scheme":"lessThan","numValue":1,"enabled":true}}""", 1, 3)]
    [InlineData("""{"buttons":{"type":"string","scheme":"contains","searchString":"a","enabled":false}}""", 1, 2, 3, 4)]
    [InlineData("""{"day":{"type":"datetime","scheme":"startFrom","startDate":"2024-03-10T00:00:00.001Z","enabled":true}}""", 2)]
    [InlineData("""{"at":{"type":"datetime","scheme":"endAt","endDate":"2024-03-10T09:30:00.000Z","enabled":true}}""", 1)]
    public async Task An_entry_means_what_it_does_in_the_browser(string state, params int[] ids) =>
        Assert.Equal(ids, (await things.Server.FilterAsync("plain", state)).Ids);

    [Theory]
    [InlineData("""{"nmae":{"type":"string","scheme":"contains","searchString":"a","enabled":true}}""", "filter.nmae")]
    [InlineData("""{"name":{"type":"string","scheme":"like","searchString":"a","enabled":true}}""", "filter.name.scheme")]
    [InlineData("""{"amount":{"type":"number","scheme":"equals","numValue":"x","enabled":true}}""", "filter.amount.numValue")]
    public async Task A_fault_is_reported_where_it_was_sent(string state, string path) =>
        (await things.Server.FilterAsync("things", state)).AssertInvalid(path);
}
