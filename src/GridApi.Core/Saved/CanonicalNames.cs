using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Saved;

/// <summary>A name in a stored filter that its grid no longer has, or hides. <c>Text</c> is null for a relation.</summary>
internal sealed record MissingName(Grid Grid, string? Text);

/// <summary>
/// Rewrites a filter's names to the exact names of their fields, and finds those that no longer resolve. A stored filter has exact
/// names, so that adding or dropping another field never changes its meaning.
/// </summary>
internal static class CanonicalNames
{
    public static Filter? Normalize(Filter? filter, Grid grid)
    {
        switch (filter)
        {
            case LeafFilter leaf:
                return leaf with { Field = NormalizeField(leaf.Field, grid), Value = NormalizeValue(leaf.Value, grid) };
            case RelationFilter related:
                var (name, target) = NormalizeRelation(related.Relation, grid);
                return related with { Relation = name, Inner = Normalize(related.Inner, target) };
            default:
                return filter is null ? null : FilterTree.WithChildren(filter, child => Normalize(child, grid));
        }
    }

    public static IEnumerable<MissingName> FindMissing(Filter? filter, Grid grid) => filter switch
    {
        null => [],
        LeafFilter leaf => Values(leaf.Value).Where(NamesField).Select(value => FieldName.Read(value["field"])).Prepend(leaf.Field)
            .Where(name => !StillResolves(name, () => NormalizeField(name, grid)))
            .Select(name => new MissingName(grid, name.Text)),
        RelationFilter related => StillResolves(related.Relation, () => NormalizeRelation(related.Relation, grid).Name)
            ? FindMissing(related.Inner, NormalizeRelation(related.Relation, grid).Target)
            : [new(grid, null)],
        _ => FilterTree.Children(filter).SelectMany(child => FindMissing(child, grid)),
    };

    /// <summary>Whether the name still resolves, and to a field or relation of exactly that name.</summary>
    private static bool StillResolves(FieldName name, Func<FieldName> normalize)
    {
        try
        {
            return normalize().Text == name.Text;
        }
        catch (RequestException)
        {
            return false;
        }
    }

    private static FieldName NormalizeField(FieldName name, Grid grid) => name with { Text = NameResolver.FindField(name, grid).Name };

    private static (FieldName Name, Grid Target) NormalizeRelation(FieldName name, Grid grid)
    {
        var (from, relation) = NameResolver.FindMany(name, grid);
        var relations = string.Concat(from?.Steps.Select(step => step.Relation.Name + ".") ?? []);
        return (name with { Text = relations + relation.Name }, relation.Target);
    }

    private static InputValue NormalizeValue(InputValue value, Grid grid)
    {
        InputValue NormalizeOne(InputValue item) =>
            NamesField(item) ? InputValue.Of(new { field = NormalizeField(FieldName.Read(item["field"]), grid).Text }, item.Path) : item;
        return value.IsArray && value.Items().Any(NamesField)
            ? InputValue.ListOf([.. value.Items().Select(NormalizeOne)], value.Path)
            : NormalizeOne(value);
    }

    private static IEnumerable<InputValue> Values(InputValue value) => value.IsArray ? value.Items() : [value];

    private static bool NamesField(InputValue value) => value.IsObject && value["field"].IsString && value.Json.GetPropertyCount() == 1;
}
