using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Saved;

/// <summary>A name in a stored filter that its grid does not show. The text is null for a relation.</summary>
internal sealed record MissingName(Grid Grid, string? Text);

/// <summary>A stored filter spells its names exactly, so that a field that is added or dropped later never changes its meaning.</summary>
internal static class RealNames
{
    public static Filter? Spell(Filter? filter, Grid grid)
    {
        switch (filter)
        {
            case LeafFilter leaf:
                return leaf with { Field = SpellField(leaf.Field, grid), Value = SpellValue(leaf.Value, grid) };
            case RelationFilter related:
                var (name, target) = SpellRelation(related.Relation, grid);
                return related with { Relation = name, Inner = Spell(related.Inner, target) };
            default:
                return filter is null ? null : FilterTree.WithChildren(filter, child => Spell(child, grid));
        }
    }

    public static IEnumerable<MissingName> FindMissing(Filter? filter, Grid grid) => filter switch
    {
        null => [],
        LeafFilter leaf => Values(leaf.Value).Where(NamesField).Select(value => FieldName.Read(value["field"])).Prepend(leaf.Field)
            .Where(name => !Stays(name, () => SpellField(name, grid)))
            .Select(name => new MissingName(grid, name.Text)),
        RelationFilter related => Stays(related.Relation, () => SpellRelation(related.Relation, grid).Name)
            ? FindMissing(related.Inner, SpellRelation(related.Relation, grid).Target)
            : [new(grid, null)],
        _ => FilterTree.Children(filter).SelectMany(child => FindMissing(child, grid)),
    };

    private static bool Stays(FieldName name, Func<FieldName> spell)
    {
        try
        {
            return spell().Text == name.Text;
        }
        catch (RequestException)
        {
            return false;
        }
    }

    private static FieldName SpellField(FieldName name, Grid grid) => name with { Text = NameResolver.FindField(name, grid).Name };

    private static (FieldName Name, Grid Target) SpellRelation(FieldName name, Grid grid)
    {
        var (from, relation) = NameResolver.FindMany(name, grid);
        var way = string.Concat(from?.Steps.Select(step => step.Relation.Name + ".") ?? []);
        return (name with { Text = way + relation.Name }, relation.Target);
    }

    private static Sent SpellValue(Sent value, Grid grid)
    {
        Sent SpellOne(Sent one) =>
            NamesField(one) ? Sent.Of(new { field = SpellField(FieldName.Read(one["field"]), grid).Text }, one.Place) : one;
        return value.IsArray && value.Items().Any(NamesField)
            ? Sent.ListOf([.. value.Items().Select(SpellOne)], value.Place)
            : SpellOne(value);
    }

    private static IEnumerable<Sent> Values(Sent value) => value.IsArray ? value.Items() : [value];

    private static bool NamesField(Sent value) => value.IsObject && value["field"].IsString && value.Json.GetPropertyCount() == 1;
}
