using GridApi.Core.Dialects.Entries;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects;

/// <summary>The exposed-filters library's nodes: SQL's three-valued logic, with text compared in lower case.</summary>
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

        if (ThreeValuedFilter.Join(
            node.Path, combinator == "OR" ? Junction.Or : Junction.And, conditions.Concat(children)) is not { } joined)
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

    private static ThreeValuedFilter? ReadCondition(InputValue field, InputValue condition, DialectContext context)
    {
        condition.AllowOnly("op", "value", "values");
        if (ClientCondition.Read(condition.Path, field, condition["op"], Table, context) is not { } entry)
        {
            return null;
        }

        var kind = entry.Type.Kind;
        if ((entry.IsTextTest && kind is not (FieldType.Text or FieldType.Json))
            || (entry.Op is Op.Between && kind is FieldType.Uuid or FieldType.Enum or FieldType.Boolean))
        {
            throw entry.NotApplicable("Use EQ or IN.");
        }

        var filter = Compare(entry with { IgnoreCase = kind is FieldType.Enum ? null : true }, condition);
        return filter is not null && RelationOf(entry) is { } relation ? Exists(entry, relation, filter) : filter;
    }

    private static ThreeValuedFilter? Compare(ClientCondition entry, InputValue condition)
    {
        if (!entry.Op.TakesValue())
        {
            return ThreeValuedFilter.Known(entry.Test());
        }

        var takesList = entry.Op.TakesList() || entry.Op is Op.Between;
        var (name, otherName) = takesList ? ("values", "value") : ("value", "values");
        var (value, other) = (condition[name], condition[otherName]);
        if (value.IsNull && !other.IsNull && (!other.IsArray || other.Items().Any()))
        {
            throw other.Invalid($"{entry.Operator.Name} takes '{name}'. Send that instead.");
        }

        if (takesList && !value.IsNull && !value.Items().Any())
        {
            return ThreeValuedFilter.Known(entry.Context.Constant(entry.Path, matchesAll: entry.Op != entry.Op.Positive()));
        }

        List<InputValue> input = takesList ? [.. value.OptionalItems()] : [value];
        List<InputValue> filled = [.. input.Where(item => !entry.Lacks(item)).Select(item => entry.AtMidnight(entry.InferType(item)))];
        if (filled.Count == 0 || (entry.Op is Op.Between && filled.Count < input.Count))
        {
            entry.Unfilled();
            return null;
        }

        return ThreeValuedFilter.Of(entry, takesList ? InputValue.ListOf(filled, value.Path) : filled[0]);
    }

    private static string? RelationOf(ClientCondition entry) =>
        entry.Type.Kind is not FieldType.Json && entry.Field.Text.Split('.', 2) is [var head, _]
        && entry.Context.Grid.Fields.Find(entry.Field.Text) is null
            ? head
            : null;

    // The library follows a foreign key with EXISTS, which is never unknown, and false without a related row.
    private static ThreeValuedFilter Exists(ClientCondition entry, string relation, ThreeValuedFilter test)
    {
        var fields = entry.Context.Grid.Fields;
        return ThreeValuedFilter.Known(entry.Op is Op.IsNull
            && (fields.Find(relation) ?? fields.Find(relation + "_id")) is { IsFilterable: true } key
            ? entry.Join(Junction.And, test.IsTrue, entry.Leaf(Op.IsNotNull) with { Field = entry.Field with { Text = key.Name } })
            : test.IsTrue);
    }
}
