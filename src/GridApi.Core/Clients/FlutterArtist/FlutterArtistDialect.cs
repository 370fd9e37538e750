using GridApi.Core.Dialects.Entries;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.FlutterArtist;

/// <summary>FlutterArtist's tree. It sends every condition that a form declares, with null for an untouched input.</summary>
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
        var (field, op, value) = (leaf["field"], leaf["operator"], leaf["value"]);
        if (field.IsString && InputValue.SameName(field.AsString(), SearchField) && context.Grid.Fields.Find(SearchField) is null)
        {
            return Table.Read(op).Op is Op.Eq or Op.Contains or Op.StartsWith or Op.EndsWith
                ? SearchFilter.Read(value, context.Grid.Limits) ?? context.Drop(leaf.Path, "It has no value yet.")
                : throw op.Invalid($"'{SearchField}' searches for words. Use 'containsIgnoreCase'.");
        }

        if (ClientCondition.Read(leaf.Path, field, op, Table, context) is not { } entry)
        {
            return null;
        }

        var isUntouched = (value.IsNull && !value.IsMissing) || (entry.Op.TakesList() && value.IsArray && !value.Items().Any());
        return isUntouched
            ? entry.Unfilled()
            : (entry with { IgnoreCase = entry.Operator.Name.EndsWith("IgnoreCase", StringComparison.Ordinal) }).TestIfFilled(value);
    }
}
