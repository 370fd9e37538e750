using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Facets;

/// <summary>One facet, with its field and its conditions resolved.</summary>
/// <param name="Facet">As it was asked for.</param>
/// <param name="Cell">Its field.</param>
/// <param name="Value">What it counts: the cell, or each element of an array.</param>
/// <param name="Filter">The rows that it counts.</param>
/// <param name="Search">The values that it lists.</param>
internal sealed record BoundFacet(Facet Facet, FieldOperand Cell, Operand Value, Condition Filter, Condition Search)
{
    public bool HasRange => Cell.Type.Kind
        is FieldType.Integer or FieldType.Decimal or FieldType.Float or FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz;
}

/// <summary>A request's facets, with their names resolved.</summary>
internal sealed record BoundFacets(Grid Grid, Query Query, IReadOnlyList<BoundFacet> Facets);

/// <summary>Resolves a query's facets, and gives each the filter without the top-level conditions on its own field.</summary>
internal static class FacetBinder
{
    private static readonly DataType Timestamp = new(FieldType.Timestamp, "timestamp");

    public static BoundFacets Bind(Query query, Grid grid, DateTimeOffset now)
    {
        var scope = QueryBinder.ValidateAndCreateScope(query, grid, now);
        var parts = TopLevel(query.Filter).Concat(TopLevel(query.Search))
            .Select(part => (Condition: FilterBinder.Bind(part, scope), Subject: SubjectOf(part, scope)))
            .ToList();
        var facets = new List<BoundFacet>();
        foreach (var facet in query.Facets)
        {
            var cell = FindCell(facet.Field, scope);
            if (facets.Exists(other => other.Cell.Field.Name == cell.Field.Name))
            {
                throw RequestException.Invalid(facet.Field.Path, $"{ErrorText.Quote(cell.Field.Name)} is given twice. Give it once.");
            }

            Operand value = cell.Type.Kind is FieldType.Array ? new ElementOperand(cell) : cell;
            var others = parts.Where(part => part.Subject != SourceOf(cell.Field)).Select(part => part.Condition);
            var search = Condition.Any(
                BindSearch(facet.Search, cell.Field, value, scope),
                SearchLabels(facet.Search, LabelBinder.ForValues(query, grid, cell.Field), scope));
            facets.Add(new(facet, cell, value, Condition.All(others), search));
        }

        return new(grid, query, facets);
    }

    private static FieldOperand FindCell(FieldName name, BindingScope scope)
    {
        var field = scope.FindField(name);
        var error = (field.Type.Kind is FieldType.Array ? field.Type.Element! : field.Type) switch
        {
            _ when !field.IsFilterable => "is not filterable, so it has no facet. Remove this one.",
            { Kind: FieldType.Json, IsJsonPart: false } => "holds JSON documents. Name a path into them, or another field.",
            { Kind: FieldType.Geometry or FieldType.Array } => "has no values that a list can filter by. Remove this facet.",
            _ => null,
        };
        if (error is not null)
        {
            throw RequestException.Invalid(name.Path, $"The field {ErrorText.Quote(field.Name)} {error}");
        }

        return new(field);
    }

    private static IEnumerable<Filter> TopLevel(Filter? filter) => filter switch
    {
        null => [],
        GroupFilter { IsKeptByFacets: false } group when group.Junction is Junction.And || group.Items.Count == 1 =>
            group.Items.SelectMany(TopLevel),
        _ => [filter],
    };

    /// <summary>The one field that a filter tests, or null.</summary>
    private static FieldPath? SubjectOf(Filter filter, BindingScope scope) => filter switch
    {
        { IsKeptByFacets: true } => null,
        LeafFilter leaf => SourceOf(scope.FindField(leaf.Field)),
        NotFilter not => SubjectOf(not.Inner, scope),
        GroupFilter group when group.Items.Select(item => SubjectOf(item, scope)).Distinct().ToList() is [var only] => only,
        _ => null,
    };

    // The column that a field reads, so that a path and a field declared for that path compare as equal.
    private static FieldPath SourceOf(Field field) => FieldPath.To(null, field);

    private static Condition SearchLabels(InputValue search, Reference? reference, BindingScope scope)
    {
        if (reference is not { Display.IsFilterable: true })
        {
            return Condition.False;
        }

        var label = reference.Display with
        {
            Column = null,
            Computation = null,
            Rollup = null,
            Path = FieldPath.To(new(null, reference.Relation), reference.Display),
            IsNullable = true,
        };
        return BindSearch(search, label, new FieldOperand(label), scope);
    }

    private static Condition BindSearch(InputValue search, Field field, Operand value, BindingScope scope)
    {
        if (search.IsNull || search.AsScalarText() is not { Length: > 0 } text)
        {
            return Condition.True;
        }

        string Fold(string words) => TextFolding.FoldCase(field.IgnoresAccents ? TextFolding.Unaccent(words) : words);
        var folded = Fold(text);
        var labelled = field.Options.Where(option => Fold(option.Label).Contains(folded, StringComparison.Ordinal));
        var shown = value.Type.Kind is FieldType.Timestamptz ? new LocalOperand(value, Timestamp, scope.Zone.Id) : value;
        return Condition.Any(
            Condition.Any(Accents.FormsOf(text).Select(form =>
                new TextPredicate(shown, Op.Contains, new Literal(form, DataType.Text, search.Path), new(true, field.IgnoresAccents)))),
            new ComparisonBinder(value, default, scope).AnyOf([.. labelled.Select(option => Parse(option, value, scope)).OfType<Value>()]));
    }

    // An option that the type cannot hold is the label of no cell, so it is skipped.
    private static Value? Parse(FieldOption option, Operand value, BindingScope scope)
    {
        try
        {
            return ValueParser.Parse(new(option.Value, InputPath.Root), value.Type, scope.Zone);
        }
        catch (RequestException)
        {
            return null;
        }
    }
}
