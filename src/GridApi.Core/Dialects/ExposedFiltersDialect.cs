using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects;

/// <summary>Reads the exposed-filters library's nodes, which use SQL's three-valued logic and compare text in lower case.</summary>
internal sealed class ExposedFiltersDialect : IDialect
{
    // A name is sent once and read for each of its conditions, so a huge one would multiply the work.
    private const int MaxNameLength = 500;

    private static readonly OperatorTable Table = new(
        new("EQ", Op.Eq),
        new("NEQ", Op.Ne),
        new("GT", Op.Gt),
        new("GTE", Op.Ge),
        new("LT", Op.Lt),
        new("LTE", Op.Le),
        new("CONTAINS", Op.Contains),
        new("STARTS_WITH", Op.StartsWith),
        new("ENDS_WITH", Op.EndsWith),
        new("IN", Op.In) { OnArrays = Op.HasAny },
        new("NOT_IN", Op.NotIn) { OnArrays = Op.HasNone },
        new("BETWEEN", Op.Between),
        new("IS_NULL", Op.IsNull),
        new("IS_NOT_NULL", Op.IsNotNull));

    public string Name => "exposed-filters";

    public bool Matches(InputValue filter, DialectContext context) =>
        filter["children"].IsArray || filter["filters"].IsObject || (filter["combinator"].IsString && !filter.Has("rules"));

    public Filter? Read(InputValue filter, DialectContext context) => ReadNode(filter, context)?.IsTrue;

    private static ThreeValuedFilter? ReadNode(InputValue node, DialectContext context)
    {
        node.AllowOnly("combinator", "filters", "children");
        var combinator = node["combinator"].IsNull ? "AND" : node["combinator"].AsChoice("combinator", "AND", "OR", "NOT");
        var filters = node["filters"];
        List<ThreeValuedFilter?> conditions = filters.IsNull ? [] : [.. filters.Members().SelectMany(field => ReadField(field, context))];
        List<ThreeValuedFilter?> children = [.. node["children"].OptionalItems().Select(child => ReadNode(child, context))];
        if (combinator == "OR" && children.Count > 0 && conditions.Count > 1)
        {
            conditions = [ThreeValuedFilter.Join(filters.Path, Junction.And, conditions)];
        }

        var junction = combinator == "OR" ? Junction.Or : Junction.And;
        if (ThreeValuedFilter.Join(node.Path, junction, conditions.Concat(children)) is not { } joined)
        {
            context.Drop(node.Path, DialectGroups.NoConditions);
            return null;
        }

        return combinator == "NOT" ? joined.Not(node.Path) : joined;
    }

    private static IEnumerable<ThreeValuedFilter?> ReadField((string Name, InputValue Conditions) field, DialectContext context)
    {
        if (field.Name.Length > MaxNameLength)
        {
            throw field.Conditions.Invalid($"A field's name or path has at most {MaxNameLength} characters. Shorten it.");
        }

        var name = InputValue.Of(field.Name, field.Conditions.Path);
        context.Find(new(field.Name, name.Path));
        return field.Conditions.OptionalItems().Select(condition => ReadCondition(name, condition, context));
    }

    private static ThreeValuedFilter? ReadCondition(InputValue field, InputValue node, DialectContext context)
    {
        node.AllowOnly("op", "value", "values");
        if (ClientCondition.Read(node.Path, field, node["op"], Table, context) is not { } condition)
        {
            return null;
        }

        var kind = condition.Type.Kind;
        if ((condition.IsTextMatch && kind is not (FieldType.Text or FieldType.Json))
            || (condition.Op is Op.Between && kind is FieldType.Uuid or FieldType.Enum or FieldType.Boolean))
        {
            throw condition.NotApplicable("Use EQ or IN.");
        }

        var filter = Compare(condition with { IgnoreCase = kind is FieldType.Enum ? null : true }, node);
        return filter is not null && RelationOf(condition) is { } relation ? Exists(condition, relation, filter) : filter;
    }

    private static ThreeValuedFilter? Compare(ClientCondition condition, InputValue node)
    {
        if (!condition.Op.TakesValue())
        {
            return ThreeValuedFilter.Known(condition.Predicate());
        }

        var takesList = condition.Op.TakesList() || condition.Op is Op.Between;
        var (name, otherName) = takesList ? ("values", "value") : ("value", "values");
        var value = node[name];
        var other = node[otherName];
        if (value.IsNull && !other.IsNull && (!other.IsArray || other.Items().Any()))
        {
            throw other.Invalid($"{condition.Operator.Name} takes '{name}'. Send that instead.");
        }

        if (takesList && !value.IsNull && !value.Items().Any())
        {
            var isNegative = condition.Op != condition.Op.Positive();
            return ThreeValuedFilter.Known(condition.Context.Constant(condition.Path, matchesAll: isNegative));
        }

        List<InputValue> input = takesList ? [.. value.OptionalItems()] : [value];
        List<InputValue> filled =
            [.. input.Where(item => !condition.IsUnfilled(item)).Select(item => condition.AtMidnight(condition.InferType(item)))];
        if (filled.Count == 0 || (condition.Op is Op.Between && filled.Count < input.Count))
        {
            condition.DropAsUnfilled();
            return null;
        }

        return ThreeValuedFilter.Of(condition, takesList ? InputValue.ListOf(filled, value.Path) : filled[0]);
    }

    /// <summary>The relation at the start of the condition's dotted name, or null where the name is a field or a JSON path.</summary>
    private static string? RelationOf(ClientCondition condition) =>
        condition.Type.Kind is not FieldType.Json && condition.Field.Text.Split('.', 2) is [var head, _]
        && condition.Context.Grid.Fields.Find(condition.Field.Text) is null
            ? head
            : null;

    // The library follows a foreign key with EXISTS, which is never unknown, and false without a related row.
    private static ThreeValuedFilter Exists(ClientCondition condition, string relation, ThreeValuedFilter predicate)
    {
        var fields = condition.Context.Grid.Fields;
        if (condition.Op is Op.IsNull && (fields.Find(relation) ?? fields.Find(relation + "_id")) is { IsFilterable: true } key)
        {
            var hasRelatedRow = condition.Leaf(Op.IsNotNull) with { Field = condition.Field with { Text = key.Name } };
            return ThreeValuedFilter.Known(condition.Join(Junction.And, predicate.IsTrue, hasRelatedRow));
        }

        return ThreeValuedFilter.Known(predicate.IsTrue);
    }
}
