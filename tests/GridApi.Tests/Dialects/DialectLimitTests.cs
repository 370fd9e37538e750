namespace GridApi.Tests.Dialects;

/// <summary>The grid "tight" allows a depth of 2, 4 nodes, 2 branches and 3 list values, however many leaves say a condition.</summary>
[Collection(nameof(FormatsFixture))]
public sealed class DialectLimitTests(FormatsFixture things)
{
    /// <summary>In each, @ stands for a group's members, or for the field in a condition.</summary>
    private static readonly Dictionary<string, (string And, string? Or, string Condition)> Shapes = new()
    {
        ["canonical"] = ("{'type':'and','args':[@]}", "{'type':'or','args':[@]}", "{'field':'@','op':'eq','value':1}"),
        ["buttondown"] = ("{'filters':[@]}", "{'predicate':'or','filters':[@]}", "{'field':'@','operator':'equals','value':'1'}"),
        ["reui"] = ("[@]", null, "{'field':'@','operator':'not_between','values':[1,2]}"),
        ["flutter-artist"] = ("{'conditions':[@]}", "{'connector':'OR','conditions':[@]}", "{'field':'@','operator':'in','value':[1]}"),
        ["condition-editor"] = ("{'and':[@]}", "{'or':[@]}", "{'field':'@','operation':'BT','value':1,'valueTo':2}"),
        ["kendo"] = ("{'filters':[@]}", "{'logic':'or','filters':[@]}", "{'field':'@','operator':'lt','value':1}"),
        ["devextreme"] = ("[@]", null, "['@','<>',1]"),
        ["react-querybuilder"] = (
            "{'not':true,'combinator':'and','rules':[@]}", "{'combinator':'or','rules':[@]}", "{'field':'@','operator':'=','value':1}"),
    };

    public static TheoryData<string> Dialects => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task Nodes_and_branches_count_what_was_sent(string dialect)
    {
        var (and, or, condition) = Shapes[dialect];
        string Group(string group, int count) =>
            group.Replace("@", string.Join(',', Enumerable.Repeat(condition.Replace("@", "age"), count)));

        await AssertEdgeAsync(dialect, "nodes", Group(and, 3), Group(and, 4));
        if (or is not null)
            await AssertEdgeAsync(dialect, "orBranches", Group(or, 2), Group(or, 3));
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public async Task A_hidden_field_is_unknown(string dialect)
    {
        var (and, _, condition) = Shapes[dialect];

        (await things.SendAsync(dialect, and.Replace("@", condition.Replace("@", "cap")), "loose")).AssertInvalid(null, "Unknown field");
    }

    [Theory]
    [InlineData("canonical", "{'type':'not','arg':@}", "{'filters':[{'field':'age','op':'isNull'}]}")]
    [InlineData("buttondown", "{'groups':[@]}", "{'filters':[{'field':'age','operator':'is_empty'}]}")]
    [InlineData(
        "exposed-filters", "{'combinator':'NOT','children':[@]}", "{'combinator':'NOT','filters':{'age':[{'op':'NEQ','value':1}]}}")]
    [InlineData("flutter-artist", "{'conditions':[@]}", "{'conditions':[{'field':'age','operator':'isEmpty'}]}")]
    [InlineData("condition-editor", "{'or':[@]}", "{'and':[{'field':'age','operation':'EQ','value':1}]}")]
    [InlineData("react-querybuilder", "{'not':true,'rules':[@]}", "{'not':true,'rules':[{'field':'age','operator':'!=','value':1}]}")]
    [InlineData("kendo", "{'filters':[@]}", "{'filters':[{'field':'age','operator':'lt','value':1}]}")]
    [InlineData("devextreme", "['!',@]", "[['age',1]]")]
    public Task Depth_counts_the_groups_that_were_sent(string dialect, string outer, string inner) =>
        AssertEdgeAsync(dialect, "depth", outer.Replace("@", inner), outer.Replace("@", outer.Replace("@", inner)));

    [Theory]
    [InlineData("exposed-filters", "listValues", "{'filters':{'age':[{'op':'NOT_IN','values':[1,2,3@]}]}}", ",4")]
    [InlineData("reui", "listValues", "[{'field':'age','operator':'is_any_of','values':[1,2,3@]}]", ",4")]
    [InlineData("flutter-artist", "listValues", "{'field':'age','operator':'in','value':[1,2,3@]}", ",4")]
    [InlineData("react-querybuilder", "listValues", "{'field':'age','operator':'notIn','value':'1,2,3@'}", ",4")]
    [InlineData("devextreme", "orBranches", "[['id',1],'or',['id',2]@]", ",'or',['id',3]")]
    [InlineData(
        "exposed-filters", "orBranches", "{'combinator':'OR','filters':{'age':[{'op':'IS_NULL'},{'op':'IS_NULL'}@]}}", ",{'op':'IS_NULL'}")]
    public Task One_more_is_past_the_limit(string dialect, string limit, string filter, string more) =>
        AssertEdgeAsync(dialect, limit, filter.Replace("@", ""), filter.Replace("@", more));

    private async Task AssertEdgeAsync(string dialect, string limit, string within, string past)
    {
        var reply = await things.SendAsync(dialect, within, "tight");
        Assert.True(reply.Status == 200, reply.ToString());
        (await things.SendAsync(dialect, past, "tight")).AssertLimit(limit);
    }
}
