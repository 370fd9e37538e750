using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Dialects.Entries;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Dialects;

/// <summary>Kendo's filter descriptors, with the meaning that JavaScript gives them in kendo-data-query.</summary>
internal sealed partial class KendoDialect : IDialect
{
    private const string Epoch = "1970-01-01 00:00:00+00";

    private static readonly DataType Instant = new(FieldType.Timestamptz, "timestamptz");

    private static readonly OperatorTable Table = new(
        new("eq == equal equals equalto isequalto", Op.Eq),
        new("neq != ne notequal notequals notequalto isnotequalto", Op.Ne),
        new("lt < less lessthan islessthan", Op.Lt),
        new("lte <= le lessthanequal islessthanorequalto", Op.Le),
        new("gt > greater greaterthan isgreaterthan", Op.Gt),
        new("gte >= ge greaterthanequal isgreaterthanorequalto", Op.Ge),
        new("contains", Op.Contains),
        new("doesnotcontain notsubstringof", Op.NotContains),
        new("startswith", Op.StartsWith),
        new("doesnotstartwith", Op.StartsWith, IsNegated: true),
        new("endswith", Op.EndsWith),
        new("doesnotendwith", Op.EndsWith, IsNegated: true),
        new("isnull", Op.IsNull),
        new("isnotnull", Op.IsNotNull),
        new("isempty", Op.IsEmpty),
        new("isnotempty", Op.IsNotEmpty),
        new("isnullorempty", Op.IsEmpty),
        new("isnotnullorempty", Op.IsNotEmpty));

    public string Name => "kendo";

    public bool Matches(InputValue filter, DialectContext context) =>
        IsDescriptor(filter) || filter.HasItem(IsDescriptor) || (!filter.Has("predicate") && filter["filters"].HasItem(IsDescriptor));

    public Filter? Read(InputValue filter, DialectContext context) =>
        filter.IsArray ? ReadGroup(filter.Path, Junction.And, filter, context) : ReadNode(filter, context, isRoot: true);

    private static bool IsDescriptor(InputValue node) => node["logic"].IsString || node.IsOperatorLeaf();

    private static Filter? ReadNode(InputValue node, DialectContext context, bool isRoot)
    {
        if (node.Has("field") || node.Has("operator"))
        {
            return ReadLeaf(node, context);
        }

        node.AllowOnly("logic", "filters");
        var junction = DialectGroups.ReadJunction(node["logic"], "logic");
        return isRoot || node["filters"].Items().Any()
            ? ReadGroup(node.Path, junction, node["filters"], context)
            : context.Constant(node.Path, matchesAll: junction is Junction.And);
    }

    private static Filter? ReadGroup(InputPath path, Junction junction, InputValue members, DialectContext context) =>
        context.Group(path, junction, members.OptionalItems().Select(member => ReadNode(member, context, isRoot: false)));

    private static Filter? ReadLeaf(InputValue leaf, DialectContext context)
    {
        leaf.AllowOnly("field", "operator", "value", "ignoreCase");
        if (ClientCondition.Read(leaf.Path, leaf["field"], leaf["operator"], Table, context) is not { } entry)
        {
            return null;
        }

        entry = entry with { IgnoreCase = leaf["ignoreCase"].OptionalBoolean() ?? true, KeepsAccents = true };
        var value = entry.IsDateOrTime ? FromMilliseconds(leaf["value"]) : leaf["value"];
        return entry.Op switch
        {
            _ when entry.Operator.Name is "isempty" or "isnotempty" => TestEmptyText(entry),
            Op.Eq or Op.Ne when value.Kind is JsonValueKind.Null => entry.Leaf(entry.Op is Op.Eq ? Op.IsNull : Op.IsNotNull),
            Op.Lt or Op.Le or Op.Gt or Op.Ge when !entry.Lacks(value) && ZeroPasses(entry, value) => entry.OrNull(entry.Test(value)),
            _ => entry.TestIfFilled(value),
        };
    }

    private static Filter TestEmptyText(ClientCondition entry) => entry.Type.Kind is FieldType.Text or FieldType.Json
        ? (entry with { IgnoreCase = null }).Leaf(entry.Op is Op.IsEmpty ? Op.Eq : Op.Ne, InputValue.Of("", entry.Path))
        : entry.Context.Constant(entry.Path, matchesAll: entry.Op is Op.IsNotEmpty);

    // JavaScript orders null as 0, which among dates is the start of 1970.
    private static bool ZeroPasses(ClientCondition entry, InputValue value) => (entry.Op, Sign(entry, value))
        is (Op.Lt, > 0) or (Op.Le, >= 0) or (Op.Gt, < 0) or (Op.Ge, <= 0);

    private static int? Sign(ClientCondition entry, InputValue value)
    {
        if (value.IsObject || value.IsArray)
        {
            return null;
        }

        if (entry.IsDateOrTime)
        {
            var dateTime = DateTimeParser.Parse(value, Instant, entry.Context.Zone);
            var text = ((dateTime as Period)?.From ?? (Literal)dateTime).Text;
            return text.EndsWith("BC", StringComparison.Ordinal) ? -1
                : text.IndexOf('-', StringComparison.Ordinal) > 4 ? 1
                : string.CompareOrdinal(text, Epoch);
        }

        return entry.Type.Kind is FieldType.Boolean ? value.AsBoolean().CompareTo(false)
            : entry.IsNumber || (entry.Type.Kind is FieldType.Json && !value.IsString) ? entry.AsNumberIfOne(value)?.CompareTo(0.0)
            : null;
    }

    private static InputValue FromMilliseconds(InputValue value)
    {
        if (!value.IsString || DateCall().Match(value.AsString()) is not { Success: true } call)
        {
            return value;
        }

        var milliseconds = long.Parse(call.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        return milliseconds >= DateTimeOffset.MinValue.ToUnixTimeMilliseconds()
            && milliseconds <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()
            ? InputValue.Of(DateTimeOffset.FromUnixTimeMilliseconds(milliseconds), value.Path)
            : throw value.Expected("a time between the years 1 and 9999");
    }

    [GeneratedRegex(@"^/Date\((-?[0-9]{1,18})\)/\z")]
    private static partial Regex DateCall();
}
