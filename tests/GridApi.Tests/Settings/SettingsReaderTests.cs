using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Settings;

namespace GridApi.Tests.Settings;

public sealed class SettingsReaderTests
{
    [Fact]
    public void A_grid_inherits_the_limits_that_it_does_not_set()
    {
        var settings = SettingsReader.Read("""
            { "$schema": "any", // a comment
              "grids": { "a": { "limits": { "depth": 3, "timeoutSeconds": 0.5 } }, "b": {}, },
              "limits": { "depth": 5, "nodes": 7 } }
            """);
        Assert.Equal(
            [new Limits { Depth = 3, Nodes = 7, TimeoutSeconds = 0.5 }, new Limits { Depth = 5, Nodes = 7 }],
            settings.Grids!.Select(grid => grid.Limits));
    }

    [Fact]
    public void Every_limit_is_a_setting_of_its_own()
    {
        foreach (var property in typeof(Limits).GetProperties())
        {
            var expected = new Limits();
            var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
            property.SetValue(expected, Convert.ChangeType(9, type, null));
            var limits = SettingsReader.Read($$"""{ "limits": { "{{property.Name}}": 9 } }""").Limits;
            Assert.Equal(expected, limits);
            Assert.Equal(9, LimitSetting.All.Single(limit => InputValue.SameName(limit.Name, property.Name)).ValueIn(limits));
        }
    }

    [Fact]
    public void A_variable_fills_a_string_and_cannot_leave_it()
    {
        var environment = new Dictionary<string, string> { ["TABLE"] = "a\", \"key\": \"${DEPTH}", ["DEPTH"] = "4" };
        var settings = SettingsReader.Read(
            """{ /* ${UNSET} */ "grids": { "a": { "table": "s.${TABLE} $${KEPT}" } }, "limits": { "depth": "${DEPTH}" } }""",
            environment.GetValueOrDefault);
        Assert.Equal(("s.a\", \"key\": \"${DEPTH} ${KEPT}", 4), (settings.Grids![0].Table, settings.Limits.Depth));
    }

    [Theory]
    [InlineData("", "The file is empty")]
    [InlineData("[]", "Settings: Expected an object")]
    [InlineData("{\n\"grids\": {", "line 2")]
    [InlineData("""{"login":{"issuer":"x"}}""", "Setting login: Unknown member")]
    [InlineData("""{"grid":{}}""", "Did you mean 'grids'?")]
    [InlineData("""{"grids":null}""", "grids: Expected an object")]
    [InlineData("""{"grids":{"a":{},"a":{}}}""", "grids.a: 'a' is given twice")]
    [InlineData("""{"grids":{"":{}}}""", "grids: A name here is empty")]
    [InlineData("""{"grids":{"a\nb":{"rowPolicy":{}}}}""", "grids.a b.rowPolicy: Unknown member")]
    [InlineData("""{"grids":{"a":{"table":"${UNSET}"}}}""", "grids.a.table: The environment variable UNSET is not set")]
    [InlineData("""{"grids":{"a":{"tieBreak":"desc"}}}""", "grids.a.tieBreak")]
    [InlineData("""{"grids":{"a":{"defaultSort":[{"field":"x","direction":"up"}]}}}""", "grids.a.defaultSort[0].direction")]
    [InlineData("""{"grids":{"a":{"fields":{"x":{"hiden":true}}}}}""", "Did you mean 'hidden'?")]
    [InlineData("""{"grids":{"a":{"fields":{"x":{"hidden":"maybe"}}}}}""", "grids.a.fields.x.hidden: Expected true or false")]
    [InlineData("""{"grids":{"a":{"fields":{"x":{"hidden":true},"x":{}}}}}""", "given twice")]
    [InlineData("""{"grids":{"a":{"fields":{"x":{"options":[{"label":"A"}]}}}}}""", "options[0].value: This is missing")]
    [InlineData("""{"grids":{"a":{"filters":{"Area":{"field":"x","op":"eq"}}}}}""", "filters.Area: 'Area' already has a meaning")]
    [InlineData("""{"grids":{"a":{"filters":{"n":{"field":"x"}}}}}""", "filters.n.op: This is missing")]
    [InlineData("""{"grids":{"a":{"filters":{"n":{"field":"x","op":"eq"},"N":{}}}}}""", "given twice")]
    [InlineData("""{"limits":{"depth":101}}""", "limits.depth: Expected a whole number from 1 to 100")]
    [InlineData("""{"limits":{"windowRows":0}}""", "limits.windowRows")]
    [InlineData("""{"limits":{"timeoutSeconds":0}}""", "limits.timeoutSeconds")]
    public void A_wrong_setting_is_one_line_that_names_it(string text, string words)
    {
        var message = Assert.Throws<SetupException>(() => SettingsReader.Read(text, _ => null)).Message;
        Assert.Contains(words, message);
        Assert.DoesNotContain('\n', message);
    }
}
