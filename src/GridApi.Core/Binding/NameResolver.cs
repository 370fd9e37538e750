using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Schema;

namespace GridApi.Core.Binding;

/// <summary>
/// Resolves a dotted name: to-one relations, then a field, then steps into its JSON. It sees only served grids and their visible fields,
/// so neither its results nor its errors reveal anything hidden.
/// </summary>
/// <remarks>
/// The unread rest of the name is first tried whole, as a field of the current grid. Failing that, a to-one relation is taken off its
/// start, that relation's target becomes the current grid, and the search repeats. When no relation matches, the rest is tried as a
/// JSON field with steps into it.
/// </remarks>
internal sealed class NameResolver
{
    private const int MaxCharacters = 1000;
    private const int MaxSteps = 32;

    private readonly FieldName name;
    private readonly Func<Grid, string, Field?> findField;
    private Grid grid;
    private Join? join;

    // The relations that have been followed, each with a dot after it.
    private string prefix = "";

    // The part of the name that is still unread.
    private string rest;

    private NameResolver(FieldName name, Grid grid, Func<Grid, string, Field?>? findField)
    {
        this.name = name;
        this.grid = grid;
        rest = name.Text;
        this.findField = findField ?? ((owner, text) => owner.Fields.Find(text) ?? owner.FindTreeColumn(text));
    }

    /// <summary>
    /// Finds a field, or makes one for a path, named by its steps. The optional function replaces the lookup in grids whose fields are
    /// still being built.
    /// </summary>
    public static Field FindField(FieldName name, Grid grid, Func<Grid, string, Field?>? findField = null) =>
        new NameResolver(name, grid, findField).ReadField();

    /// <summary>Finds a to-many relation, and the to-one joins that lead to the row that it starts from.</summary>
    public static (Join? From, Relation Relation) FindMany(FieldName name, Grid grid) => new NameResolver(name, grid, null).ReadMany();

    private Field ReadField()
    {
        do
        {
            if (findField(grid, rest) is { } field)
            {
                return join is null ? field : field with
                {
                    Name = prefix + field.Name,
                    Column = null,
                    Computation = null,
                    Rollup = null,
                    Path = FieldPath.To(join, field),
                    IsNullable = true,
                };
            }
        }
        while (TakeStep());

        foreach (var (head, tail) in Splits())
        {
            if (findField(grid, head) is { Type.Kind: FieldType.Json } json)
            {
                return JsonPathField(json, tail);
            }
        }

        throw UnknownFieldError();
    }

    private (Join?, Relation) ReadMany()
    {
        do
        {
            if (grid.RelationNames.Find(rest)?.Relation is { } relation)
            {
                if (!relation.IsMany)
                {
                    throw Invalid(
                        $"{ErrorText.Quote(name.Text)} leads to one row, and 'any' and 'none' are for many. "
                        + $"Test a field of that row, such as '{Example(prefix + relation.Name + ".", relation.Target)}'.");
                }

                return (join, relation);
            }
        }
        while (TakeStep());

        throw ToManyError() ?? Unknown("to-many relation", grid.Relations.Where(many => many.IsMany).Select(many => many.Name));
    }

    private bool TakeStep()
    {
        foreach (var (head, tail) in Splits())
        {
            // A JSON field keeps its paths where a one-to-one relation has the same name.
            if (grid.RelationNames.Find(head) is { Relation: { LeadsToOne: true } relation } step
                && !(relation.IsMany && grid.Fields.Find(head) is { Type.Kind: FieldType.Json }))
            {
                join = new(join, relation);
                grid = relation.Target;
                prefix = $"{prefix}{step.Text}.";
                rest = tail;
                return true;
            }
        }

        return false;
    }

    // A field's or a relation's own name may hold a dot, so every dot is tried.
    private IEnumerable<(string Head, string Tail)> Splits()
    {
        if (rest.Contains('.', StringComparison.Ordinal) && (rest.Length > MaxCharacters || rest.AsSpan().Count('.') >= MaxSteps))
        {
            throw Invalid($"A path has at most {MaxSteps} steps and {MaxCharacters} characters. Shorten {ErrorText.Quote(name.Text)}.");
        }

        for (var dot = rest.IndexOf('.', StringComparison.Ordinal); dot >= 0; dot = rest.IndexOf('.', dot + 1))
        {
            yield return (rest[..dot], rest[(dot + 1)..]);
        }
    }

    private Field JsonPathField(Field json, string steps)
    {
        if (steps.Split('.').Contains(""))
        {
            throw Invalid($"The path {ErrorText.Quote(name.Text)} has an empty step. Put a key or an index after each dot.");
        }

        return new()
        {
            Name = $"{prefix}{json.Name}.{steps}",
            Label = json.Label,
            ReaderRoles = json.ReaderRoles,
            Path = FieldPath.To(join, json, steps),
            Type = DataType.JsonPart,
            IsNullable = true,
            IsFilterable = json.IsFilterable,
            IsSortable = json.IsSortable,
            IsSearchable = json.IsSearchable,
            IgnoresAccents = json.IgnoresAccents,
        };
    }

    private RequestException UnknownFieldError()
    {
        if (grid.Fields.Candidates(rest) is { Count: > 1 } candidates)
        {
            return Invalid(
                $"{ErrorText.Quote(name.Text)} fits several fields. "
                + $"Use one of: {ErrorText.List([.. candidates.Select(candidate => prefix + candidate.Name)])}.");
        }

        if (grid.RelationNames.Find(rest) is { Relation.IsMany: false } toOne)
        {
            return Invalid(
                $"{ErrorText.Quote(name.Text)} is a relation. "
                + $"Name a field of it, such as '{Example(prefix + toOne.Text + ".", toOne.Relation.Target)}'.");
        }

        var paths = grid.RelationNames.Where(step => !step.Relation.IsMany && rest.Contains('.', StringComparison.Ordinal))
            .SelectMany(step => step.Relation.Target.Fields.Names.Select(field => $"{step.Text}.{field}"));
        return ToManyError() ?? Unknown("field", grid.Fields.Names.Concat(paths));
    }

    /// <summary>The error for a name that leads through a to-many relation, or null if it does not.</summary>
    private RequestException? ToManyError()
    {
        var prefixes = Splits().Select(split => split.Head).Append(rest);
        var many = prefixes.Select(grid.RelationNames.Find).FirstOrDefault(step => step is not null);
        if (many is null)
        {
            return null;
        }

        return Invalid(
            $"'{prefix}{many.Text}' leads to many rows, so it has no one value. Filter with 'any' or 'none': "
            + $$"""{"field": "{{prefix}}{{many.Text}}", "op": "any", "value": a filter on those rows}.""");
    }

    private RequestException Unknown(string what, IEnumerable<string> known) =>
        Invalid((join is null ? "" : $"In {ErrorText.Quote(name.Text)}: ") + ErrorText.Unknown(what, rest, known));

    private static string Example(string start, Grid target) => start + target.Fields[0].Name;

    private RequestException Invalid(string message) => RequestException.Invalid(name.Path, message);
}
