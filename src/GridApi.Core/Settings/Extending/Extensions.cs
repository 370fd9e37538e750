using GridApi.Core.Dialects.Text;
using GridApi.Core.Errors;
using GridApi.Core.Extending;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Values;

namespace GridApi.Core.Settings.Extending;

/// <summary>What one application's grids understand: the built-in lists, followed by what the application has added.</summary>
internal sealed record Extensions : IGridExtensions
{
    public static Extensions BuiltIn { get; } = new();

    public IReadOnlyList<CustomOperator> Operators { get; private init; } = [];

    public IReadOnlyList<(string Grid, RewrittenLeaf Leaf)> NamedLeaves { get; init; } = [];

    public IReadOnlyList<(FieldVariable Variable, FieldTypes Types)> Variables { get; private init; } = [];

    public IReadOnlyList<Aggregate> Aggregates { get; private init; } = Aggregate.All;

    public IReadOnlyList<IDialect> Dialects { get; private init; } = BuiltInClients.Dialects;

    public IReadOnlyList<string> TreeColumnNames => BuiltInClients.TreeColumnNames;

    public IReadOnlyList<Action<GridField>> FieldSteps { get; init; } = [];

    public IReadOnlyList<Func<GridQuery, Task>> QuerySteps { get; init; } = [];

    public FilterRewrite? RewriteFilter => QuerySteps.Count == 0 ? null : new QuerySteps(QuerySteps).RewriteAsync;

    public IReadOnlyList<Func<GridEdit, Task>> EditSteps { get; init; } = [];

    public Hints Hints { get; init; } = Hints.InSettings;

    public CustomOperator? FindOperator(string name) => Operators.FirstOrDefault(each => InputValue.SameName(name, each.Name));

    public Extensions With(CustomOperator added)
    {
        var isBuiltIn = TextOperators.IsBuiltIn(added.Name) || added.Name.ToLowerInvariant() is "any" or "none" or "not";

        // An application may have had its own 'matches' before there was a built-in one, and keeps it.
        var mayReplace = Filters.Operators.Find(added.Name) is Filters.Op.Matches;
        RequireFree(added.Name, (isBuiltIn && !mayReplace) || FindOperator(added.Name) is not null);
        if (!added.Name.All(char.IsAsciiLetterOrDigit))
        {
            throw new ArgumentException($"The text form cannot spell '{added.Name}'. Write it in camel case, such as 'soundsLike'.");
        }
        return this with { Operators = [.. Operators, added] };
    }

    public Extensions With(string grid, RewrittenLeaf added)
    {
        var isBuiltIn = GridSettingsReader.BuiltInLeafNames.Any(name => InputValue.SameName(added.Name, name));
        RequireFree(added.Name, isBuiltIn || NamedLeaves.Any(each => each.Grid == grid && InputValue.SameName(added.Name, each.Leaf.Name)));
        return this with { NamedLeaves = [.. NamedLeaves, (grid, added)] };
    }

    public Extensions With(FieldVariable added, FieldTypes types)
    {
        var taken = DateVariable.All.SelectMany(each => each.Aliases.Append(each.Name)).Concat(Variables.Select(it => it.Variable.Name));
        RequireFree(added.Name, taken.Any(name => VariableCall.Fold(name) == VariableCall.Fold(added.Name)));
        return this with { Variables = [.. Variables, (added, types)] };
    }

    public Extensions With(Aggregate added)
    {
        RequireFree(added.Name, Aggregates.Any(each => InputValue.SameName(added.Name, each.Name)));
        return this with { Aggregates = [.. Aggregates, added] };
    }

    public Extensions With(IDialect added)
    {
        var namesake = Dialects.FirstOrDefault(dialect => InputValue.SameName(added.Name, dialect.Name));
        RequireFree(added.Name, namesake is not null && !BuiltInClients.MayBeReplaced(namesake));
        return this with { Dialects = [.. Dialects.Where(dialect => dialect != namesake), added] };
    }

    private static void RequireFree(string name, bool isTaken)
    {
        if (isTaken)
        {
            throw new ArgumentException($"The name {ErrorText.Quote(name)} is taken. Choose another.");
        }
        var startsWithLetter = name is [var first, ..] && char.IsLetter(first);
        if (!startsWithLetter || !name.All(it => char.IsLetterOrDigit(it) || it is '_' or '-'))
        {
            throw new ArgumentException(
                $"{ErrorText.Quote(name)} cannot be a name. Start with a letter, and use letters, digits, '_' and '-'.");
        }
    }
}
