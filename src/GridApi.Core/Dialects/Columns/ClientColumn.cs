using System.Globalization;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Input.Spellings;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Dialects.Columns;

/// <summary>The column that one condition of a browser grid tests. It makes the canonical leaves that say the condition.</summary>
/// <param name="Name">The column's name as it was sent.</param>
/// <param name="Operand">What the name stands for.</param>
/// <param name="Path">Where the condition was sent.</param>
/// <param name="Operator">The client's operator.</param>
internal sealed record ClientColumn(FieldName Name, Operand Operand, InputPath Path, InputValue Operator)
{
    public DataType Type => Operand.Type;

    /// <summary>The kind of a cell, or of an array's elements.</summary>
    public FieldType ValueKind => Type is { Kind: FieldType.Array, Element: { } element } ? element.Kind : Type.Kind;

    public bool IsNumber => Type.IsNumber;

    public bool IsDateOrTime => Type.Kind is FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz;

    public IReadOnlyList<FieldOption> Options => Operand is FieldOperand { Field.Options: var options } ? options : [];

    public static bool IsUnfilled(InputValue value) => value.IsNull || (value.IsString && value.Json.ValueEquals(""));

    public static Filter? AsOne(Filter? filter) => filter is null ? null : filter with { IsOneCondition = true };

    /// <summary>Adds no level for a single item, so that the limit on depth counts no more than the client nested.</summary>
    public static Filter? Join(InputPath path, Junction junction, IEnumerable<Filter?> items) =>
        GroupFilter.Of(path, junction, items) is var group && group is { Items: [var only] } ? only : group;

    /// <summary>The number that a text spells; else the value as it is.</summary>
    public static InputValue AsNumber(InputValue value) =>
        value.IsString && double.TryParse(value.AsString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? long.TryParse(value.AsString(), CultureInfo.InvariantCulture, out var whole) ? InputValue.Of(whole, value.Path)
            : InputValue.Of(number, value.Path)
            : value;

    /// <summary>To a browser a decomposed accent is not the composed one.</summary>
    public LeafFilter Leaf(Op op, InputValue value) => !op.AppliesTo(Type) ? throw NotApplicable() : new(Path, Name, op, value)
    {
        OpPath = Operator.Path,
        IsDialect = true,
        IgnoreAccents = Accents.Compose(value) is null || Operand is FieldOperand { Field.IgnoresAccents: true } ? null : false,
    };

    public LeafFilter Leaf(Op op) => Leaf(op, new(default, Path));

    public Filter All(params IEnumerable<Filter?> parts) => Join(Path, Junction.And, parts)!;

    public Filter Any(params IEnumerable<Filter?> parts) => Join(Path, Junction.Or, parts)!;

    public Filter Not(Filter inner) => new NotFilter(Path, inner);

    /// <summary>The negation that null cells fail.</summary>
    public Filter NotAmongValues(Filter inner) => All(Leaf(Op.IsNotNull), Not(inner));

    /// <summary>A json cell has no type that would turn "30" into a number.</summary>
    public LeafFilter CompareNumber(Op op, InputValue value) =>
        Leaf(op, Type.Kind is FieldType.Json && value.IsString
            && AsNumber(InputValue.Of(NumberNormalizer.Plain(value), value.Path)) is { IsString: false } number ? number : value);

    /// <summary>One of the substring operators.</summary>
    public LeafFilter Match(Op op, string text, InputPath path) =>
        Type.Kind is FieldType.Range ? throw NotApplicable() : Leaf(op, InputValue.Of(text, path));

    /// <summary>The cell, or an element of it, equals one of the values. The source is the list or the value as sent.</summary>
    public LeafFilter OneOf(IReadOnlyList<InputValue> values, InputValue source, bool? ignoreCase = null, bool ignoreAccents = false)
    {
        // An option that changes nothing would still cost an array its index.
        var isText = ignoreCase is true
            ? ValueKind is FieldType.Text or FieldType.Enum or FieldType.Json
            : ValueKind is FieldType.Text && ((Type.Element ?? Type).HasOwnOperators || Operand.Collation is { IsDeterministic: false });
        if (ignoreCase is true && ValueKind is FieldType.Uuid)
        {
            // To a text filter a part of a UUID is no fault, just a text that no cell equals.
            values = [.. values.Where(value => Guid.TryParseExact(value.AsScalarText(), "D", out _))];
        }

        var leaf = Type.Kind is not FieldType.Array && !source.IsArray && values is [{ IsNull: false } only]
            ? Leaf(Op.Eq, only)
            : Leaf(Type.Kind is FieldType.Array ? Op.HasAny : Op.In, ListOf(values, source, isText));
        return isText ? leaf with { IgnoreCase = ignoreCase, IgnoreAccents = ignoreAccents ? true : leaf.IgnoreAccents } : leaf;
    }

    /// <summary>Equality of a text filter, which compares a cell's whole text.</summary>
    public LeafFilter SameText(IReadOnlyList<InputValue> texts, InputValue source, bool ignoreAccents) =>
        Type.Kind is FieldType.Array ? throw NotApplicable() : OneOf(texts, source, ignoreCase: true, ignoreAccents);

    private InputValue ListOf(IReadOnlyList<InputValue> values, InputValue source, bool isText)
    {
        // The binder would report a fault by its index in the new list, which is not where it was sent.
        if (!source.IsArray || values.Count != source.Json.GetArrayLength())
        {
            var type = isText ? DataType.Text : Type.Kind is FieldType.Array ? Type.Element! : Type;
            foreach (var value in values.Where(value => !value.IsNull && !value.IsObject))
            {
                ValueParser.Parse(value, type, NodaTime.DateTimeZone.Utc);
            }
        }

        return new(JsonElement.Parse($"[{string.Join(',', values.Select(value => value.Json.GetRawText()))}]", RawJson), source.Path);
    }

    private static JsonDocumentOptions RawJson =>
        new() { MaxDepth = int.MaxValue, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private Errors.RequestException NotApplicable() => Operator.Invalid(
        $"{(Operator.IsString ? ErrorText.Quote(Operator.AsString()) : "This filter")} does not apply to the " +
        $"{Type.Kind.ToString().ToLowerInvariant()} field {ErrorText.Quote(Name.Text)}. Give the grid's column a type that suits it.");
}
