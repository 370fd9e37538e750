using System.Globalization;
using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Input.Normalizing;
using GridApi.Core.Schema;
using GridApi.Core.Values;

namespace GridApi.Core.Dialects.Columns;

/// <summary>The column of one condition of a browser grid. It builds the canonical leaves that express the condition.</summary>
/// <param name="Name">The column's name in the request.</param>
/// <param name="Operand">The field or path that the name resolves to.</param>
/// <param name="Path">The condition's path in the request.</param>
/// <param name="Operator">The client's operator.</param>
internal sealed record ClientColumn(FieldName Name, Operand Operand, InputPath Path, InputValue Operator)
{
    public DataType Type => Operand.Type;

    /// <summary>The kind of a cell, or of an array's elements.</summary>
    public FieldType ValueKind => Type is { Kind: FieldType.Array, Element: { } element } ? element.Kind : Type.Kind;

    public bool IsNumber => Type.IsNumber;

    public bool IsDateOrTime => Type.IsDateOrTimestamp;

    public IReadOnlyList<FieldOption> Options => Operand is FieldOperand { Field.Options: var options } ? options : [];

    public static bool IsUnfilled(InputValue value) => value.IsNull || (value.IsString && value.Json.ValueEquals(""));

    /// <summary>Marks a filter so that the limits count it as the one condition that the client sent.</summary>
    public static Filter? AsOneCondition(Filter? filter) => filter is null ? null : filter with { IsOneCondition = true };

    /// <summary>Groups the items. A single item gets no group, so that the limit on depth counts only the client's nesting.</summary>
    public static Filter? Join(InputPath path, Junction junction, IEnumerable<Filter?> items)
    {
        var group = GroupFilter.Of(path, junction, items);
        return group is { Items: [var only] } ? only : group;
    }

    /// <summary>Converts numeric text to a JSON number. Any other value is returned as it is.</summary>
    public static InputValue AsNumber(InputValue value)
    {
        if (!value.IsString
            || !double.TryParse(value.AsString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !double.IsFinite(number))
        {
            return value;
        }

        return long.TryParse(value.AsString(), CultureInfo.InvariantCulture, out var whole)
            ? InputValue.Of(whole, value.Path)
            : InputValue.Of(number, value.Path);
    }

    /// <summary>A leaf on this column. An operator that does not apply to the column's type is rejected.</summary>
    public LeafFilter Leaf(Op op, InputValue value)
    {
        if (!op.AppliesTo(Type))
        {
            throw NotApplicable();
        }

        return new(Path, Name, op, value)
        {
            OpPath = Operator.Path,
            FoldsLikeBrowser = true,

            // A browser does not treat a decomposed accent as equal to the composed one, so such a value is compared exactly.
            IgnoreAccents = Accents.Compose(value) is null || Operand is FieldOperand { Field.IgnoresAccents: true } ? null : false,
        };
    }

    public LeafFilter Leaf(Op op) => Leaf(op, new(default, Path));

    public Filter All(params IEnumerable<Filter?> parts) => Join(Path, Junction.And, parts)!;

    public Filter Any(params IEnumerable<Filter?> parts) => Join(Path, Junction.Or, parts)!;

    public Filter Not(Filter inner) => new NotFilter(Path, inner);

    /// <summary>A negation that does not match null cells.</summary>
    public Filter NotAndNotNull(Filter inner) => All(Leaf(Op.IsNotNull), Not(inner));

    /// <summary>Compares with a number. On a json field, text such as "30" is converted here, as no column type will do it.</summary>
    public LeafFilter CompareNumber(Op op, InputValue value)
    {
        if (Type.Kind is not FieldType.Json || !value.IsString)
        {
            return Leaf(op, value);
        }

        var number = AsNumber(InputValue.Of(NumberNormalizer.Normalize(value), value.Path));
        return Leaf(op, number.IsString ? value : number);
    }

    /// <summary>A leaf with one of the substring operators.</summary>
    public LeafFilter Match(Op op, string text, InputPath path)
    {
        if (Type.Kind is FieldType.Range)
        {
            throw NotApplicable();
        }

        return Leaf(op, InputValue.Of(text, path));
    }

    /// <summary>The cell, or an element of it, equals one of the values. The source is the request's own list or value.</summary>
    public LeafFilter OneOf(IReadOnlyList<InputValue> values, InputValue source, bool? ignoreCase = null, bool ignoreAccents = false)
    {
        // An option is set only where it changes the result. Elsewhere it would still keep an array from using its index.
        var isText = ignoreCase is true
            ? ValueKind is FieldType.Text or FieldType.Enum or FieldType.Json
            : ValueKind is FieldType.Text && ((Type.Element ?? Type).HasOwnOperators || Operand.Collation is { IsDeterministic: false });
        if (ignoreCase is true && ValueKind is FieldType.Uuid)
        {
            // In a text filter, a partial UUID is not an error. It is just a text that no cell equals.
            values = [.. values.Where(value => Guid.TryParseExact(value.AsScalarText(), "D", out _))];
        }

        var leaf = Type.Kind is not FieldType.Array && !source.IsArray && values is [{ IsNull: false } only]
            ? Leaf(Op.Eq, only)
            : Leaf(Type.Kind is FieldType.Array ? Op.HasAny : Op.In, ListOf(values, source, isText));
        return isText ? leaf with { IgnoreCase = ignoreCase, IgnoreAccents = ignoreAccents ? true : leaf.IgnoreAccents } : leaf;
    }

    /// <summary>Equality of a text filter, which compares a cell's whole text.</summary>
    public LeafFilter SameText(IReadOnlyList<InputValue> texts, InputValue source, bool ignoreAccents)
    {
        if (Type.Kind is FieldType.Array)
        {
            throw NotApplicable();
        }

        return OneOf(texts, source, ignoreCase: true, ignoreAccents);
    }

    private InputValue ListOf(IReadOnlyList<InputValue> values, InputValue source, bool isText)
    {
        // Values are checked here, because the binder would report an error at its index in the new list, not in the request.
        if (!source.IsArray || values.Count != source.Json.GetArrayLength())
        {
            var cellType = Type.Kind is FieldType.Array ? Type.Element! : Type;
            var type = isText ? DataType.Text : cellType;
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
