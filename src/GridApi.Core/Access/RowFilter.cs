using GridApi.Core.Binding;
using GridApi.Core.Dialects;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Access;

/// <summary>
/// A grid's <c>rowFilter</c> setting. At startup it is walked once to record the claims, columns and related grids that it reads, and
/// is bound with placeholders for the claims to find its errors. <see cref="Bind"/> later fills in one caller's claims.
/// </summary>
internal sealed class RowFilter : IRowFilter
{
    private readonly Filter filter;

    // The columns that the filter reads. A null stands for a computed field or a rollup, whose columns are unknown.
    private readonly HashSet<string?> columns = [];

    public RowFilter(InputValue input, Grid unrestricted)
    {
        Path = input.Path;
        Grid = unrestricted;
        var context = new DialectContext(unrestricted, DateTimeZone.Utc);
        var parsed = new CanonicalDialect().Read(input, context);
        if (parsed is null || context.Dropped.Count > 0)
        {
            var empty = context.Dropped is [var part, ..] ? input with { Path = part.Path } : input;
            throw empty.Invalid("This holds no condition, so it would drop out and hide no row. Give it one, or remove it.");
        }
        filter = parsed;
        FilterBinder.Bind(ClaimFilters.Rewrite(filter, unrestricted, RecordReads), new(unrestricted, DateTimeZone.Utc));
    }

    public InputPath Path { get; }

    public Grid Grid { get; }

    public HashSet<string> Claims { get; } = new(StringComparer.Ordinal);

    public HashSet<Grid> Related { get; } = [];

    public VisibilityColumns? VisibilityColumns => columns.Contains(null) ? null : new([.. columns.OfType<string>()], Related.Count == 0);

    public bool HasVariables { get; private set; }

    public Condition Bind(Caller caller, Instant now)
    {
        var filled = ClaimFilters.Fill(filter, Grid, caller);
        return FilterBinder.Bind(filled, new(Grid, DateTimeZone.Utc) { Now = now, IsPolicy = true });
    }

    /// <summary>
    /// Records the claims, columns and grids that a node reads. Returns a copy without claims, which can be bound at startup.
    /// </summary>
    private Filter RecordReads(Filter node, Grid grid)
    {
        switch (node)
        {
            case LeafFilter leaf:
                return RecordReads(leaf, grid);
            case RelationFilter related:
                var (from, relation) = NameResolver.FindMany(related.Relation, grid);
                Record([.. new Join(from, relation).Steps.Select(step => step.Relation)], [], grid);
                return node;
            case SearchFilter:
                grid.Fields.Where(field => field.IsSearchable).ToList().ForEach(field => Record(field, grid));
                return node;
            case GroupFilter or NotFilter:
                return node;
            default:
                throw new InputValue(default, node.Path).Invalid("A rowFilter cannot use this. Write its conditions here.");
        }
    }

    private LeafFilter RecordReads(LeafFilter leaf, Grid grid)
    {
        var field = FilterBinder.FindOperand(leaf, new(grid, DateTimeZone.Utc)).Field;
        Record(field, grid);
        foreach (var value in ClaimValues.ValuesOf(leaf).Where(value => ClaimValues.NameIn(value) is null))
        {
            HasVariables |= VariableCall.Read(value, field.Type.Element ?? field.Type) is not null;
            if (value.Has("field"))
            {
                Record(NameResolver.FindField(FieldName.Read(value["field"]), grid), grid);
            }
        }

        Claims.UnionWith(ClaimFilters.NamesIn(leaf));
        return ClaimFilters.WithoutClaims(leaf);
    }

    private void Record(Field field, Grid grid) => Record([.. field.Relations], [(field.Path?.Source ?? field).Column], grid);

    /// <summary>Records the grids along a chain of relations, and the columns of this grid that decide the filter.</summary>
    private void Record(List<Relation> relations, List<string?> endColumns, Grid from)
    {
        relations = [.. relations.SelectMany(
            step => step.Through is { IsServed: true } link ? [link.ToLink, link.FromLink] : new[] { step })];
        Related.UnionWith(relations.Select(relation => relation.Target));
        columns.UnionWith(endColumns.Where(column => column is null));
        if (from == Grid)
        {
            columns.UnionWith(relations is [var first, ..] ? first.On.Select(pair => pair.Own.Column) : endColumns);
        }
    }
}
