using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using GridApi.Core.Binding;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Text;

/// <summary>
/// Prints a filter in the text form, so that it reads back as the same filter. A condition that the text form has no syntax for is
/// printed as canonical JSON.
/// </summary>
internal static class TextPrinter
{
    private static readonly string[] Keywords = ["and", "or", "not", "search", "true", "false", "null"];

    public static string Print(Filter? filter) => filter is null ? "" : Print(filter, isNested: false);

    private static string Print(Filter filter, bool isNested) => filter switch
    {
        GroupFilter { Items: [var only] } => Print(only, isNested),
        GroupFilter group when isNested => $"({Print(group, isNested: false)})",
        GroupFilter group => string.Join(group.Junction is Junction.And ? " AND " : " OR ", group.Items.Select(item => Print(item, true))),
        NotFilter not => "NOT " + Print(not.Inner, isNested: true),
        SearchFilter search => "SEARCH " + Quote(string.Join(' ', search.Words), '\''),
        RelationFilter related =>
            $"{Name(related.Relation.Text)} {related.OpName.ToUpperInvariant()}{(related.Inner is { } inner ? $" ({Print(inner)})" : "")}",
        LeafFilter leaf when PrintLeaf(leaf) is { } text => text,

        // The brackets keep the whole text from being taken for JSON.
        _ => $"({Json(json => CanonicalWriter.Write(filter, json))})",
    };

    /// <summary>A leaf in the text form, or null where it must be printed as JSON.</summary>
    private static string? PrintLeaf(LeafFilter leaf)
    {
        var op = leaf.Op;
        var value = leaf.Value;
        var operand = op.Positive() switch
        {
            Operators.Custom when value.IsNull => "",
            _ when !op.TakesValue() => value.IsNull ? "" : null,

            // In quotes this would be read as a variable.
            _ when !op.IsPattern() && Variables.IsTextForm(value) => null,
            _ when value.IsArray && value.Items().Any(item => item.IsArray) => null,
            Op.Between => value.IsArray && value.Items().Take(3).ToList() is [var low, var high]
                ? $" {PrintValue(low)} AND {PrintValue(high)}"
                : null,
            _ => value.IsArray ? $" ({string.Join(", ", value.Items().Select(PrintValue))})" : " " + PrintValue(value),
        };
        var caseOption = leaf.IgnoreCase is false && TextOperators.HasCode(op) ? "" : Option(leaf.IgnoreCase, "CASE");
        var words = leaf.CustomOp is { } custom ? TextOperators.InWords(custom) : TextOperators.Format(op, leaf.IgnoreCase);
        return operand is null ? null : $"{Name(leaf.Field.Text)} {words}{operand}{caseOption}{Option(leaf.IgnoreAccents, "ACCENTS")}";
    }

    private static string Option(bool? ignores, string what) => ignores switch
    {
        null => "",
        true => $" IGNORE {what}",
        false => $" MATCH {what}",
    };

    private static string PrintValue(InputValue value) => value switch
    {
        { IsNull: true } => "NULL",
        { IsString: true } => Quote(value.AsString(), '\''),
        { IsObject: true } => PrintObject(value),
        _ => value.AsScalarText(),
    };

    private static string PrintObject(InputValue value) =>
        value.Members().Take(3).ToList() switch
        {
            [("field", { IsString: true } field)] => Name(field.AsString()),
            [("variable", var name)] when IsVariableName(name) => "@" + name.AsString(),
            [("variable", var name), ("args", { IsArray: true } args)]
                when IsVariableName(name) && args.Items().All(arg => arg.Kind is JsonValueKind.Number) =>
                $"@{name.AsString()}({string.Join(", ", args.Items().Select(PrintValue))})",
            _ => Json(value.Json.WriteTo),
        };

    private static bool IsVariableName(InputValue name) =>
        name.IsString && name.AsString() is { Length: > 0 } text && text.All(letter => char.IsLetterOrDigit(letter) || letter == '_');

    private static string Name(string name) =>
        TextScanner.IsBareName(name) && !Keywords.Contains(name, StringComparer.OrdinalIgnoreCase) ? name : Quote(name, '`');

    private static string Quote(string text, char quote) =>
        quote + text.Replace(new(quote, 1), new(quote, 2), StringComparison.Ordinal) + quote;

    public static string Json(Action<Utf8JsonWriter> write)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            write(json);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }
}
