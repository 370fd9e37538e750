using System.Diagnostics;
using GridApi.Core.Binding;
using GridApi.Core.Binding.Values;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>Spells the operands and values of one statement over one grid.</summary>
internal sealed class SqlScope(Grid grid, TextSupport text, SqlParameters parameters)
{
    public const string Element = "e.value";

    private readonly Dictionary<Literal, string> sent = [];

    public TextSupport Text => text;

    public SqlParameters Parameters => parameters;

    public string Alias { get; } = "t";

    public string From => $"{SqlNames.Of(grid.Table)} AS {Alias}";

    /// <summary>The type that cells are compared as. Money and oid have few operators of their own, and some types have none.</summary>
    public static DataType ComparedAs(DataType type) => type switch
    {
        _ when type.Is("money") => DataType.Numeric,
        _ when type.Is("oid") => new(FieldType.Integer, "int8"),
        { Kind: FieldType.Json } => DataType.Jsonb,
        { HasEquality: false } => DataType.Text,
        _ => type,
    };

    public string Of(Operand operand) => operand switch
    {
        FieldOperand { Field: var field } => $"{Alias}.{SqlNames.Quote(field.Column)}",
        ElementOperand => Element,
        LocalOperand local => Local(local),
        _ => throw new UnreachableException(),
    };

    /// <summary>The operand in the type that it is <see cref="ComparedAs"/>.</summary>
    public string Comparable(Operand operand) => operand.Type switch
    {
        // The type json holds a NUL, which jsonb refuses.
        var type when type.Is("json") => $@"replace({Of(operand)}::text, E'\\u0000', E'\\ufffd')::jsonb",

        // A domain over an enum has no operators.
        var type when type is { Kind: FieldType.Enum, IsDomain: true } || ComparedAs(type).Name != type.Name =>
            $"{Of(operand)}::{SqlNames.Of(ComparedAs(type))}",
        _ => Of(operand),
    };

    public string Of(Value value) => value switch
    {
        FieldValue other => Comparable(other.Operand),
        Literal literal => sent.TryGetValue(literal, out var sql)
            ? sql
            : sent[literal] = parameters.Add(literal.Text, SqlNames.Of(literal.Type), literal.Origin),
        _ => throw new UnreachableException(),
    };

    public string ListOf(IReadOnlyList<Literal> values, DataType type) =>
        parameters.AddList(values.Select(value => value.Text), SqlNames.Of(type), values.Count > 0 ? values[0].Origin.Parent : null);

    private string Local(LocalOperand local)
    {
        var time = Of(local.Timestamp);
        if (local.Timestamp.Type.Kind is FieldType.Timestamptz)
        {
            time = $"({time} AT TIME ZONE {parameters.Add(local.Zone, "text")})";
        }

        return local.Type.Kind is FieldType.Date ? $"{time}::date" : time;
    }
}
