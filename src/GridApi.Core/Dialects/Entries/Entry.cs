using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects.Entries;

/// <summary>One condition of a client, with its field and operator found. It builds the canonical leaves that say it.</summary>
internal sealed record Entry(Place Place, FieldName Field, Operand Operand, ClientOperator Operator, Place OpPlace, DialectContext Context)
{
    /// <summary>How the client compares text; null where its format leaves that open.</summary>
    public bool? IgnoreCase { get; init; }

    /// <summary>Whether accents count even on a field that is set to ignore them.</summary>
    public bool KeepsAccents { get; init; }

    public DataType Type => Operand.Type;

    public Op Op => Operator.For(Type);

    public bool IsTextTest => Op.Positive() is Op.Contains or Op.StartsWith or Op.EndsWith or Op.Like && Type.Kind is not FieldType.Range;

    public bool IsNumber => Type.IsNumber;

    public bool IsMoment => Type.Kind is FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz;

    /// <summary>Null, noted as dropped, while the user has chosen no field or no operator.</summary>
    public static Entry? Read(Place place, Sent field, Sent op, OperatorTable operators, DialectContext context)
    {
        if (!field.IsMissing && field.IsBlank())
        {
            context.Drop(place, "It has no field yet.");
            return null;
        }

        var name = FieldName.Read(field);
        var operand = context.Find(name);
        if (!op.IsMissing && op.IsBlank())
        {
            context.Drop(place, "It has no operator yet.");
            return null;
        }

        var entry = new Entry(place, name, operand, operators.Read(op), op.Place, context);
        return entry.Op.AppliesTo(entry.Type)
            ? entry
            : throw entry.Unsuited($"Use one of: {Wording.List(operators.NamesFor(entry.Type))}.");
    }

    public RequestException Unsuited(string cure) => RequestException.Invalid(
        OpPlace,
        $"'{Operator.Name}' does not apply to the {Type.Kind.ToString().ToLowerInvariant()} field {Wording.Quote(Field.Text)}. {cure}");

    /// <summary>An empty input is no value, except where it is compared with text as a whole.</summary>
    public bool Lacks(Sent value) => value.IsBlank() && (value.IsNull || IsTextTest || Type.Kind is not (FieldType.Text or FieldType.Json));

    public Filter? Unfilled() => Context.Drop(Place, "It has no value yet.");

    /// <summary>The entry's own operator with a value, which is left out where the operator takes none.</summary>
    public Filter Test(Sent value = default)
    {
        var leaf = Op.TakesValue() ? Leaf(Op, value) : Leaf(Op);
        return Operator.IsNegated ? new NotFilter(Place, leaf) { IsOneCondition = true } : leaf;
    }

    public Filter? TestIfFilled(Sent value) => Op.TakesValue() && Lacks(value) ? Unfilled() : Test(value);

    public LeafFilter Leaf(Op op) => new(Place, Field, op, new(default, Place)) { OpPlace = OpPlace };

    /// <summary>Options are set only where they change the meaning, so that dialects which agree give the same leaf.</summary>
    public LeafFilter Leaf(Op op, Sent value) => new(Place, Field, op, value)
    {
        OpPlace = OpPlace,
        IsDialect = true,
        IgnoreCase = IgnoreCase is { } ignores && ignores != IgnoresCaseByItself && ComparesText(value) ? ignores : null,
        IgnoreAccents = KeepsAccents && IsTextTest && Operand is not FieldOperand { Field.IgnoresAccents: false } ? false : null,
    };

    /// <summary>Several leaves that say this one condition.</summary>
    public Filter Join(Junction junction, params IEnumerable<Filter?> parts) => parts.OfType<Filter>().ToList() switch
    {
        [var only] => only,
        var all => new GroupFilter(Place, junction, all) { IsOneCondition = true },
    };

    public Filter AndNotNull(Filter test) => MayBeNull ? Join(Junction.And, test, Leaf(Op.IsNotNull)) : test;

    public Filter OrNull(Filter test) => MayBeNull ? Join(Junction.Or, test, Leaf(Op.IsNull)) : test;

    private bool MayBeNull => Operand.IsNullable || JsonOperands.MayHoldNull(Operand);

    private bool IgnoresCaseByItself => IsTextTest || Type.Name == "citext";

    private bool ComparesText(Sent value) =>
        IsTextTest || Type.Kind is FieldType.Text or FieldType.Enum
        || (Type.Kind is FieldType.Json && (value.IsString || (value.IsArray && value.Items().Any(item => item.IsString))));
}
