using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.FlutterArtist;

/// <summary>Reads FlutterArtist's filter tree. It has every condition that a form declares, with null for an untouched input.</summary>
internal sealed class FlutterArtistDialect : IDialect
{
    public const string SearchField = "searchText";

    private static readonly OperatorTable Table = new(
        new("equalTo", Op.Eq),
        new("notEqualTo", Op.Ne),
        new("greaterThan", Op.Gt),
        new("greaterThanOrEqualTo", Op.Ge),
        new("lessThan", Op.Lt),
        new("lessThanOrEqualTo", Op.Le),
        new("contains", Op.Contains),
        new("startsWith", Op.StartsWith),
        new("endsWith", Op.EndsWith),
        new("containsIgnoreCase", Op.Contains),
        new("startsWithIgnoreCase", Op.StartsWith),
        new("endsWithIgnoreCase", Op.EndsWith),
        new("in", Op.In) { OnArrays = Op.HasAny },
        new("isEmpty", Op.IsEmpty),
        new("isEmptyOrNull", Op.IsEmpty));

    public string Name => "flutter-artist";

    public bool Matches(InputValue filter, DialectContext context) =>
        filter["connector"].IsString || (filter["conditions"].IsArray && !filter.Has("filterType")) || filter.IsOperatorLeaf();

    public Filter? Read(InputValue filter, DialectContext context) => ReadNode(filter, context, isRoot: true);

    private static Filter? ReadNode(InputValue node, DialectContext context, bool isRoot)
    {
        if (node.Has("field") || node.Has("operator"))
        {
            return ReadLeaf(node, context);
        }

        if (node.Has("saved"))
        {
            node.AllowOnly("saved");
            return SavedReference.Read(node["saved"]);
        }

        node.AllowOnly("connector", "conditions");
        var junction = DialectGroups.ReadJunction(node["connector"], "connector");
        var members = node["conditions"].OptionalItems();
        return isRoot || members.Any()
            ? context.Group(node.Path, junction, members.Select(member => ReadNode(member, context, isRoot: false)))
            : context.Constant(node.Path, matchesAll: true);
    }

    private static Filter? ReadLeaf(InputValue leaf, DialectContext context)
    {
        leaf.AllowOnly("field", "operator", "value");
        var field = leaf["field"];
        var op = leaf["operator"];
        var value = leaf["value"];
        if (field.IsString && InputValue.SameName(field.AsString(), SearchField) && context.Grid.Fields.Find(SearchField) is null)
        {
            if (Table.Read(op).Op is not (Op.Eq or Op.Contains or Op.StartsWith or Op.EndsWith))
            {
                throw op.Invalid($"'{SearchField}' searches for words. Use 'containsIgnoreCase'.");
            }

            return SearchFilter.Read(value, context.Grid.Limits) ?? context.Drop(leaf.Path, "It has no value yet.");
        }

        if (ClientCondition.Read(leaf.Path, field, op, Table, context) is not { } condition)
        {
            return null;
        }

        var isUntouched = (value.IsNull && !value.IsMissing) || (condition.Op.TakesList() && value.IsArray && !value.Items().Any());
        if (isUntouched)
        {
            return condition.DropAsUnfilled();
        }

        var ignoresCase = condition.Operator.Name.EndsWith("IgnoreCase", StringComparison.Ordinal);
        return (condition with { IgnoreCase = ignoresCase }).PredicateIfFilled(value);
    }
}
