using GridApi.Core.Binding;
using GridApi.Core.Dialects.Translating;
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

    /// <summary>The members that say what kind of node a filter is.</summary>
    private static readonly string[] KindMembers = ["and", "or", "not", "field", "area", "search", "saved"];

    public string Name => "canonical";

    /// <summary>Whether it has one of the common canonical shapes that no other dialect has, so that detection can be skipped.</summary>
    public static bool IsUnmistakable(InputValue filter) =>
        filter["op"].IsString || ((filter["and"].IsArray || filter["or"].IsArray || ListsEveryKind(filter)) && !filter.Has("operation"));

    public bool Matches(InputValue filter, DialectContext context)
    {
        if (!filter.IsObject)
        {
            return false;
        }

        if (filter.Members().Take(2).ToList() is not [var (name, value)])
        {
            return TaggedFilterFormat.Matches(filter, context.Grid) && !filter.Has("filterType");
        }

        // Other dialects have 'filters' too, and their items have 'operator' or 'logic'.
        if (InputValue.SameName(name, "filters"))
        {
            return value.IsArray && !value.HasItem(item => item.Has("operator") || item.Has("logic"));
        }

        return KindMembers.Any(member => InputValue.SameName(name, member)) || context.Grid.NamedLeaves.ContainsKey(name.Trim());
    }

    public Filter? Read(InputValue filter, DialectContext context)
    {
        if (filter.IsNull)
        {
            return null;
        }

        if (!filter.IsObject)
        {
            throw filter.Expected(Example);
        }

        if (ListsEveryKind(filter))
        {
            filter = InputValue.ObjectOf(filter.Members().Where(member => !member.Value.IsNull), filter.Path);
        }

        if (filter.Has("field") || filter.Has("op"))
        {
            var isRelation = IsOperator(filter["op"], "any") || IsOperator(filter["op"], "none");
            return isRelation ? ReadRelated(filter, context) : ReadLeaf(filter, context);
        }

        if (TaggedFilterFormat.Matches(filter, context.Grid))
        {
            var (member, payload) = TaggedFilterFormat.Untag(filter, context.Grid);
            return ReadMember(member, payload, filter.Path, context);
        }

        return filter.Members().Take(2).ToList() switch
        {
            [] => context.Drop(filter.Path, "It is empty."),
            [var (name, value)] => ReadMember(name.Trim(), value, filter.Path, context),
            var members => throw SeveralMembers(filter, members[1].Value, context.Grid),
        };
    }

    private Filter? ReadMember(string name, InputValue value, InputPath path, DialectContext context) => name.ToLowerInvariant() switch
    {
        "and" => ReadGroup(Junction.And, value, path, context),
        "or" => ReadGroup(Junction.Or, value, path, context),
        "not" => NotFilter.Of(path, Read(value, context)),
        "search" => SearchFilter.Read(value, context.Grid.Limits),
        "saved" => SavedReference.Read(value),
        "area" => new LeafFilter(path, new(FirstGeometry(context.Grid, value).Name, value.Path), Op.Intersects, value),
        _ when context.Grid.NamedLeaves.TryGetValue(name, out var named) => named.Expand(value, context),
        "filters" => ReadGroup(Junction.And, value, path, context),
        _ => throw value.Invalid(ErrorText.Unknown("member", name, KindMembers.Concat(context.Grid.NamedLeaves.Keys))),
    };

    private Filter? ReadGroup(Junction junction, InputValue items, InputPath path, DialectContext context) =>
        GroupFilter.Of(path, junction, items.IsNull ? [] : items.Items().Select(item => Read(item, context)))
        ?? context.Drop(path, "The group has no conditions.");

    // A generated client has one class for all kinds of filter, and writes null for the members of the other kinds.
    private static bool ListsEveryKind(InputValue filter) => filter.Has("and") && filter.Has("or") && filter.Has("not");

    private static bool IsOperator(InputValue op, string name) => op.IsString && InputValue.SameName(op.AsString(), name);

    private RelationFilter ReadRelated(InputValue leaf, DialectContext context)
    {
        leaf.AllowOnly("field", "op", "value");
        var name = FieldName.Read(leaf["field"]);
        var related = context with { Grid = NameResolver.FindMany(name, context.Grid).Relation.Target, SearchFields = [] };
        return new(leaf.Path, name, IsOperator(leaf["op"], "none"), Read(leaf["value"], related));
    }

    private static Filter? ReadLeaf(InputValue leaf, DialectContext context)
    {
        var customOperators = context.Grid.Extensions.Operators;
        if (customOperators.Count == 0)
        {
            return ReadLeaf(leaf);
        }

        if (leaf["op"].IsString && context.Grid.Extensions.FindOperator(leaf["op"].AsString()) is { } custom)
        {
            return custom.Read(ReadLeaf(leaf, _ => Operators.Custom) with { CustomOp = custom.Name }, context);
        }

        return ReadLeaf(leaf, op => Operators.Read(op, customOperators.Select(added => added.Name)));
    }

    public static LeafFilter ReadLeaf(InputValue leaf) => ReadLeaf(leaf, op => Operators.Read(op));

    private static LeafFilter ReadLeaf(InputValue leaf, Func<InputValue, Op> readOperator)
    {
        leaf.AllowOnly("field", "op", "value", "ignoreCase", "ignoreAccents");
        var op = leaf["op"];
        return new(leaf.Path, FieldName.Read(leaf["field"]), readOperator(op), leaf["value"])
        {
            IgnoreCase = leaf["ignoreCase"].OptionalBoolean(),
            IgnoreAccents = leaf["ignoreAccents"].OptionalBoolean(),
            OpPath = op.Path,
        };
    }

    private static Field FirstGeometry(Grid grid, InputValue area) =>
        grid.Fields.FirstOrDefault(field => field.Type.Kind is FieldType.Geometry)
        ?? throw area.Invalid($"The grid {ErrorText.Quote(grid.Name)} has no geometry field to test an area against. Remove the area.");

    private static Errors.RequestException SeveralMembers(InputValue filter, InputValue second, Grid grid)
    {
        filter.AllowOnly([.. KindMembers, .. grid.NamedLeaves.Keys]);
        return second.Invalid(OneMember);
    }
}
