using System.Text.Json.Nodes;
using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Core.Settings.Extending;

namespace GridApi.Tests.Dialects;

/// <summary>Whatever is done to a filter in any dialect, it is read and bound, or refused with a 400.</summary>
[Collection(nameof(FormatsFixture))]
public sealed class MangledFilterTests(FormatsFixture things)
{
    public static TheoryData<string> Dialects => [.. BuiltInClients.DialectNames];

    [Theory]
    [MemberData(nameof(Dialects))]
    public void A_mangled_filter_is_bound_or_refused(string dialect)
    {
        var grid = things.Things;
        var outcomes = new HashSet<int>();
        foreach (var body in Bodies(dialect, seed: 1, count: 2000))
        {
            var error = Record.Exception(() =>
                QueryBinder.Bind(
                    QueryReader.Read(JsonInput.Parse(body, InputPath.Root, grid.Limits), grid), grid, DateTimeOffset.UnixEpoch));

            Assert.True(error is null or RequestException { Code.Status: 400, Errors.Count: > 0 }, $"{body} gave {error}");
            outcomes.Add(error is null ? 200 : 400);
        }

        Assert.Equal([200, 400], outcomes.Order());
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task A_mangled_filter_gets_rows_or_a_400(string dialect)
    {
        foreach (var body in Bodies(dialect, seed: 2, count: 80))
        {
            var reply = await things.Server.QueryAsync("things", body);

            Assert.True(reply.Status is 200 or 400, $"{body} gave {reply}");
        }
    }

    private static IEnumerable<string> Bodies(string dialect, int seed, int count)
    {
        var example = DialectPage.Examples[dialect].Replace("population", "age").Replace("country", "name");
        var mangler = new FilterMangler(new(seed));
        return Enumerable.Range(0, count).Select(round =>
            new JsonObject { ["filter"] = mangler.Mangle(example), ["dialect"] = round % 2 == 0 ? dialect : null }.ToJsonString());
    }
}
