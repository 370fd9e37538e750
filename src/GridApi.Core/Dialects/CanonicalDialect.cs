using GridApi.Core.Binding;
using GridApi.Core.Dialects.Entries;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects;

/// <summary>Reads the canonical filter. <see cref="JsonInput"/> has bounded the nesting, so recursion is safe here.</summary>
internal sealed class CanonicalDialect : IDialect
{
    public const string Example = """a filter, such as {"field": "name", "op": "eq", "value": "Dublin"} or {"and": […]}""";
    public const string OneMember = """A filter has one member. Join several conditions with {"and": […]} or {"or": […]}.""";

    private static readonly string[] Heads = ["and", "or", "not", "field", "area", "search", "saved"];

    public string Name => "canonical";

    /// <summary>The common shapes, which no other dialect has.</summary>
    public static bool IsUnmistakable(Sent filter) =>
        filter.IsObject && (filter["op"].IsString || ((filter["and"].IsArray || filter["or"].IsArray) && !filter.Has("operation")));

    public bool Fits(Sent filter, DialectContext context) =>
        filter.IsObject && (filter.Members().Take(2).ToList() is [var (name, value)]
            ? Sent.SameName(name, "filters")
                ? value.IsArray && !value.HasItem(item => item.Has("operator") || item.Has("logic"))
                : Heads.Any(head => Sent.SameName(name, head)) || context.Grid.NamedLeaves.ContainsKey(name.Trim())
            : TypedVariant.Fits(filter, context.Grid) && !filter.Has("filterType"));

    public Filter? Read(Sent filter, DialectContext context)
    {
        if (filter.IsNull)
        {
            return null;
        }

        if (!filter.IsObject)
        {
            throw filter.Expected(Example);
        }

        if (filter.Has("field") || filter.Has("op"))
        {
            return Names(filter["op"], "any") || Names(filter["op"], "none") ? ReadRelated(filter, context) : ReadLeaf(filter, context);
        }

        if (TypedVariant.Fits(filter, context.Grid))
        {
            var (member, payload) = TypedVariant.Untag(filter, context.Grid);
            return ReadMember(member, payload, filter.Place, context);
        }

        return filter.Members().Take(2).ToList() switch
        {
            [] => context.Drop(filter.Place, "It is empty."),
            [var (name, value)] => ReadMember(name.Trim(), value, filter.Place, context),
            var members => throw SeveralMembers(filter, members[1].Value, context.Grid),
        };
    }

    private Filter? ReadMember(string name, Sent value, Place place, DialectContext context) => name.ToLowerInvariant() switch
    {
        "and" => ReadGroup(Junction.And, value, place, context),
        "or" => ReadGroup(Junction.Or, value, place, context),
        "not" => NotFilter.Of(place, Read(value, context)),
        "search" => SearchFilter.Read(value, context.Grid.Limits),
        "saved" => SavedReference.Read(value),
        "area" => new LeafFilter(place, new(FirstGeometry(context.Grid, value).Name, value.Place), Op.Intersects, value),
        _ when context.Grid.NamedLeaves.TryGetValue(name, out var named) => named.Expand(value, context),
        "filters" => ReadGroup(Junction.And, value, place, context),
        _ => throw value.Invalid(Wording.Unknown("member", name, Heads.Concat(context.Grid.NamedLeaves.Keys))),
    };

    private Filter? ReadGroup(Junction junction, Sent items, Place place, DialectContext context) =>
        GroupFilter.Of(place, junction, items.IsNull ? [] : items.Items().Select(item => Read(item, context)))
        ?? context.Drop(place, "The group has no conditions.");

    private static bool Names(Sent op, string name) => op.IsString && Sent.SameName(op.AsString(), name);

    private RelationFilter ReadRelated(Sent leaf, DialectContext context)
    {
        leaf.AllowOnly("field", "op", "value");
        var name = FieldName.Read(leaf["field"]);
        var related = context with { Grid = NameResolver.FindMany(name, context.Grid).Relation.Target, SearchFields = [] };
        return new(leaf.Place, name, Names(leaf["op"], "none"), Read(leaf["value"], related));
    }

    private static Filter? ReadLeaf(Sent leaf, DialectContext context)
    {
        var customs = context.Grid.Extensions.Operators;
        return customs.Count == 0 ? ReadLeaf(leaf)
            : leaf["op"].IsString && context.Grid.Extensions.FindOperator(leaf["op"].AsString()) is { } custom
                ? custom.Read(ReadLeaf(leaf, _ => Operators.Custom) with { CustomOp = custom.Name }, context)
            : ReadLeaf(leaf, op => Operators.Read(op, customs.Select(each => each.Name)));
    }

    public static LeafFilter ReadLeaf(Sent leaf) => ReadLeaf(leaf, op => Operators.Read(op));

    private static LeafFilter ReadLeaf(Sent leaf, Func<Sent, Op> readOperator)
    {
        leaf.AllowOnly("field", "op", "value", "ignoreCase", "ignoreAccents");
        var op = leaf["op"];
        return new(leaf.Place, FieldName.Read(leaf["field"]), readOperator(op), leaf["value"])
        {
            IgnoreCase = leaf["ignoreCase"].OptionalBoolean(),
            IgnoreAccents = leaf["ignoreAccents"].OptionalBoolean(),
            OpPlace = op.Place,
        };
    }

    private static Field FirstGeometry(Grid grid, Sent area) =>
        grid.Fields.FirstOrDefault(field => field.Type.Kind is FieldType.Geometry)
        ?? throw area.Invalid($"The grid {Wording.Quote(grid.Name)} has no geometry field to test an area against. Remove the area.");

    private static Errors.RequestException SeveralMembers(Sent filter, Sent second, Grid grid)
    {
        filter.AllowOnly([.. Heads, .. grid.NamedLeaves.Keys]);
        return second.Invalid(OneMember);
    }
}
