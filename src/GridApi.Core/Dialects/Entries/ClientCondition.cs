using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects.Entries;

/// <summary>One condition of a client, with its field and operator found. It builds the canonical leaves that say it.</summary>
internal sealed record ClientCondition(
    InputPath Path, FieldName Field, Operand Operand, ClientOperator Operator, InputPath OpPath, DialectContext Context)
{
    /// <summary>How the client compares text; null where its format leaves that open.</summary>
    public bool? IgnoreCase { get; init; }

    /// <summary>Whether accents count even on a field that is set to ignore them.</summary>
    public bool KeepsAccents { get; init; }

    public DataType Type => Operand.Type;

    public Op Op => Operator.For(Type);

    public bool IsTextTest => Op.Positive() is Op.Contains or Op.StartsWith or Op.EndsWith or Op.Like && Type.Kind is not FieldType.Range;

    public bool IsNumber => Type.IsNumber;

    public bool IsDateOrTime => Type.Kind is FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz;

    /// <summary>Null, noted as dropped, while the user has chosen no field or no operator.</summary>
    public static ClientCondition? Read(InputPath path, InputValue field, InputValue op, OperatorTable operators, DialectContext context)
    {
        if (!field.IsMissing && field.IsBlank())
        {
            context.Drop(path, "It has no field yet.");
            return null;
        }

        var name = FieldName.Read(field);
        var operand = context.Find(name);
        if (!op.IsMissing && op.IsBlank())
        {
            context.Drop(path, "It has no operator yet.");
            return null;
        }

        var entry = new ClientCondition(path, name, operand, operators.Read(op), op.Path, context);
        return entry.Op.AppliesTo(entry.Type)
            ? entry
            : throw entry.NotApplicable($"Use one of: {ErrorText.List(operators.NamesFor(entry.Type))}.");
    }

    public RequestException NotApplicable(string hint) => RequestException.Invalid(
        OpPath,
        $"'{Operator.Name}' does not apply to the {Type.Kind.ToString().ToLowerInvariant()} field {ErrorText.Quote(Field.Text)}. {hint}");

    /// <summary>An empty input is no value, except where it is compared with text as a whole.</summary>
    public bool Lacks(InputValue value) =>
        value.IsBlank() && (value.IsNull || IsTextTest || Type.Kind is not (FieldType.Text or FieldType.Json));

    public Filter? Unfilled() => Context.Drop(Path, "It has no value yet.");

    /// <summary>The entry's own operator with a value, which is left out where the operator takes none.</summary>
    public Filter Test(InputValue value = default)
    {
        var leaf = Op.TakesValue() ? Leaf(Op, value) : Leaf(Op);
        return Operator.IsNegated ? new NotFilter(Path, leaf) { IsOneCondition = true } : leaf;
    }

    public Filter? TestIfFilled(InputValue value) => Op.TakesValue() && Lacks(value) ? Unfilled() : Test(value);

    public LeafFilter Leaf(Op op) => new(Path, Field, op, new(default, Path)) { OpPath = OpPath };

    /// <summary>Options are set only where they change the meaning, so that dialects which agree give the same leaf.</summary>
    public LeafFilter Leaf(Op op, InputValue value) => new(Path, Field, op, value)
    {
        OpPath = OpPath,
        IsDialect = true,
        IgnoreCase = IgnoreCase is { } ignores && ignores != IgnoresCaseByItself && ComparesText(value) ? ignores : null,
        IgnoreAccents = KeepsAccents && IsTextTest && Operand is not FieldOperand { Field.IgnoresAccents: false } ? false : null,
    };

    /// <summary>Several leaves that say this one condition.</summary>
    public Filter Join(Junction junction, params IEnumerable<Filter?> parts) => parts.OfType<Filter>().ToList() switch
    {
        [var only] => only,
        var all => new GroupFilter(Path, junction, all) { IsOneCondition = true },
    };

    public Filter AndNotNull(Filter test) => MayBeNull ? Join(Junction.And, test, Leaf(Op.IsNotNull)) : test;

    public Filter OrNull(Filter test) => MayBeNull ? Join(Junction.Or, test, Leaf(Op.IsNull)) : test;

    private bool MayBeNull => Operand.IsNullable || JsonOperands.MayHoldNull(Operand);

    private bool IgnoresCaseByItself => IsTextTest || Type.Name == "citext";

    private bool ComparesText(InputValue value) =>
        IsTextTest || Type.Kind is FieldType.Text or FieldType.Enum
        || (Type.Kind is FieldType.Json && (value.IsString || (value.IsArray && value.Items().Any(item => item.IsString))));
}
