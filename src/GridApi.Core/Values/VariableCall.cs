using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Values;

/// <summary>A variable as it was sent: <c>{"variable": "weeksAgo", "args": [2]}</c>, or spelled <c>%WEEKS_AGO%{2}</c>.</summary>
internal sealed partial record VariableCall(string Name, IReadOnlyList<InputValue> Args, InputPath Path)
{
    private readonly string folded = Fold(Name);

    /// <summary>Null for any other value. A spelling counts only where the type could never hold that text.</summary>
    public static VariableCall? Read(InputValue value, DataType type)
    {
        if (!value.IsObject || !value.Has("variable"))
        {
            return value.IsString && type.Kind is not (FieldType.Text or FieldType.Json or FieldType.Other)
                && ReadTextForm(value) is { } call && !type.Labels.Contains(value.AsString()) ? call : null;
        }

        value.AllowOnly("variable", "args");
        var (name, args) = (value["variable"], value["args"]);
        return new(
            name.IsString ? name.AsString() : throw name.Expected("a variable's name, such as 'today'"),
            args.IsNull ? [] : [.. args.Items()],
            value.Path);
    }

    public static VariableCall? ReadTextForm(InputValue value) =>
        value.IsString && TextForm().Match(value.AsString()) is { Success: true, Groups: var parts }
            ? new(parts["name"].Value, parts["arg"].Success ? [InputValue.Of(parts["arg"].Value.Trim(), value.Path)] : [], value.Path)
            : null;

    /// <summary>Names that differ only in letter case and underscores are one name.</summary>
    public static string Fold(string name) => name.Trim().Replace("_", "", StringComparison.Ordinal).ToLowerInvariant();

    public bool Names(string name) => Fold(name) == folded;

    public void RequireArgs(string name, int count)
    {
        if (Args.Count != count)
        {
            throw RequestException.Invalid(Path, count == 0
                ? $"The variable {ErrorText.Quote(name)} takes no arguments. Remove them."
                : $$"""The variable '{{name}}' takes one number, as in {"variable": "{{name}}", "args": [2]}.""");
        }
    }

    [GeneratedRegex(@"^\s*%(?<name>[\p{L}_]\w*)%(\{(?<arg>[^{}]*)\})?\s*\z")]
    private static partial Regex TextForm();
}
