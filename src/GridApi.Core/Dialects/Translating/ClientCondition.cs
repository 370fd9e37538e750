using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects.Translating;

/// <summary>
/// One condition of a client's filter, with its field and operator resolved. It builds the canonical filter leaves that express it.
/// </summary>
internal sealed record ClientCondition(
    InputPath Path, FieldName Field, Operand Operand, ClientOperator Operator, InputPath OpPath, DialectContext Context)
{
    /// <summary>Whether the client compares text ignoring case; null where its format leaves that open.</summary>
    public bool? IgnoreCase { get; init; }

    /// <summary>Whether accents count even on a field that is set to ignore them.</summary>
    public bool KeepsAccents { get; init; }

    public DataType Type => Operand.Type;

    public Op Op => Operator.For(Type);

    public bool IsTextMatch => Op.Positive() is Op.Contains or Op.StartsWith or Op.EndsWith or Op.Like && Type.Kind is not FieldType.Range;

    public bool IsNumber => Type.IsNumber;

    public bool IsDateOrTime => Type.IsDateOrTimestamp;

    /// <summary>Resolves a condition. One whose field or operator is not yet chosen is recorded as dropped, and gives null.</summary>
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

        var condition = new ClientCondition(path, name, operand, operators.Read(op), op.Path, context);
        if (!condition.Op.AppliesTo(condition.Type))
        {
            throw condition.NotApplicable($"Use one of: {ErrorText.List(operators.NamesFor(condition.Type))}.");
        }

        return condition;
    }

    public RequestException NotApplicable(string hint) => RequestException.Invalid(
        OpPath,
        $"'{Operator.Name}' does not apply to the {Type.Kind.ToString().ToLowerInvariant()} field {ErrorText.Quote(Field.Text)}. {hint}");

    /// <summary>
    /// Whether the user has not filled in the value yet. Empty text counts as filled in only where it is compared with a whole text or
    /// JSON cell.
    /// </summary>
    public bool IsUnfilled(InputValue value) =>
        value.IsBlank() && (value.IsNull || IsTextMatch || Type.Kind is not (FieldType.Text or FieldType.Json));

    /// <summary>Records that the condition is ignored because it has no value yet, and returns null.</summary>
    public Filter? DropAsUnfilled() => Context.Drop(Path, "It has no value yet.");

    /// <summary>The predicate for the condition's own operator. The value is ignored where the operator takes none.</summary>
    public Filter Predicate(InputValue value = default)
    {
        var leaf = Op.TakesValue() ? Leaf(Op, value) : Leaf(Op);
        return Operator.IsNegated ? new NotFilter(Path, leaf) { IsOneCondition = true } : leaf;
    }

    public Filter? PredicateIfFilled(InputValue value) => Op.TakesValue() && IsUnfilled(value) ? DropAsUnfilled() : Predicate(value);

    public LeafFilter Leaf(Op op) => new(Path, Field, op, new(default, Path)) { OpPath = OpPath };

    /// <summary>
    /// A leaf on this field. The options for case and accents are set only where they change the meaning, so that dialects that agree
    /// give equal leaves.
    /// </summary>
    public LeafFilter Leaf(Op op, InputValue value) => new(Path, Field, op, value)
    {
        OpPath = OpPath,
        FoldsLikeBrowser = true,
        IgnoreCase = IgnoreCase is { } ignores && ignores != IgnoresCaseByItself && ComparesText(value) ? ignores : null,
        IgnoreAccents = KeepsAccents && IsTextMatch && Operand is not FieldOperand { Field.IgnoresAccents: false } ? false : null,
    };

    /// <summary>Groups several leaves, which the limits then count as this one condition.</summary>
    public Filter Join(Junction junction, params IEnumerable<Filter?> parts) => parts.OfType<Filter>().ToList() switch
    {
        [var only] => only,
        var all => new GroupFilter(Path, junction, all) { IsOneCondition = true },
    };

    public Filter AndNotNull(Filter predicate) => MayBeNull ? Join(Junction.And, predicate, Leaf(Op.IsNotNull)) : predicate;

    public Filter OrNull(Filter predicate) => MayBeNull ? Join(Junction.Or, predicate, Leaf(Op.IsNull)) : predicate;

    /// <summary>Whether a cell may be null, in SQL or as a JSON null.</summary>
    private bool MayBeNull => Operand.IsNullable || JsonOperands.MayHoldNull(Operand);

    private bool IgnoresCaseByItself => IsTextMatch || Type.Name == "citext";

    private bool ComparesText(InputValue value) =>
        IsTextMatch || Type.Kind is FieldType.Text or FieldType.Enum
        || (Type.Kind is FieldType.Json && (value.IsString || (value.IsArray && value.Items().Any(item => item.IsString))));
}
