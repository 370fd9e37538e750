using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Dialects;

/// <summary>Reads Kendo's filter descriptors, with the JavaScript semantics that they have in kendo-data-query.</summary>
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
        if (ClientCondition.Read(leaf.Path, leaf["field"], leaf["operator"], Table, context) is not { } condition)
        {
            return null;
        }

        condition = condition with { IgnoreCase = leaf["ignoreCase"].OptionalBoolean() ?? true, KeepsAccents = true };
        var value = condition.IsDateOrTime ? FromMilliseconds(leaf["value"]) : leaf["value"];
        return condition.Op switch
        {
            _ when condition.Operator.Name is "isempty" or "isnotempty" => EmptyTextPredicate(condition),
            Op.Eq or Op.Ne when value.Kind is JsonValueKind.Null => condition.Leaf(condition.Op is Op.Eq ? Op.IsNull : Op.IsNotNull),
            Op.Lt or Op.Le or Op.Gt or Op.Ge when !condition.IsUnfilled(value) && NullMatches(condition, value) =>
                condition.OrNull(condition.Predicate(value)),
            _ => condition.PredicateIfFilled(value),
        };
    }

    private static Filter EmptyTextPredicate(ClientCondition condition) => condition.Type.Kind is FieldType.Text or FieldType.Json
        ? (condition with { IgnoreCase = null }).Leaf(condition.Op is Op.IsEmpty ? Op.Eq : Op.Ne, InputValue.Of("", condition.Path))
        : condition.Context.Constant(condition.Path, matchesAll: condition.Op is Op.IsNotEmpty);

    // Whether a null cell matches the comparison. JavaScript orders null as 0, which among dates is the start of 1970.
    private static bool NullMatches(ClientCondition condition, InputValue value) => (condition.Op, Sign(condition, value))
        is (Op.Lt, > 0) or (Op.Le, >= 0) or (Op.Gt, < 0) or (Op.Ge, <= 0);

    /// <summary>The sign of the value, or for a date its order against 1970. Null for a value that has no order against zero.</summary>
    private static int? Sign(ClientCondition condition, InputValue value)
    {
        if (value.IsObject || value.IsArray)
        {
            return null;
        }

        if (condition.IsDateOrTime)
        {
            var dateTime = DateTimeParser.Parse(value, Instant, condition.Context.Zone);
            var text = ((dateTime as Period)?.From ?? (Literal)dateTime).Text;
            if (text.EndsWith("BC", StringComparison.Ordinal))
            {
                return -1;
            }

            var isAfterYear9999 = text.IndexOf('-', StringComparison.Ordinal) > 4;
            return isAfterYear9999 ? 1 : string.CompareOrdinal(text, Epoch);
        }

        if (condition.Type.Kind is FieldType.Boolean)
        {
            return value.AsBoolean().CompareTo(false);
        }

        var isNumeric = condition.IsNumber || (condition.Type.Kind is FieldType.Json && !value.IsString);
        return isNumeric ? condition.AsNumberIfOne(value)?.CompareTo(0.0) : null;
    }

    private static InputValue FromMilliseconds(InputValue value)
    {
        if (!value.IsString || DateCall().Match(value.AsString()) is not { Success: true } call)
        {
            return value;
        }

        var milliseconds = long.Parse(call.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        if (milliseconds < DateTimeOffset.MinValue.ToUnixTimeMilliseconds()
            || milliseconds > DateTimeOffset.MaxValue.ToUnixTimeMilliseconds())
        {
            throw value.Expected("a time between the years 1 and 9999");
        }

        return InputValue.Of(DateTimeOffset.FromUnixTimeMilliseconds(milliseconds), value.Path);
    }

    [GeneratedRegex(@"^/Date\((-?[0-9]{1,18})\)/\z")]
    private static partial Regex DateCall();
}
