using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Values;

/// <summary>A use of a variable: <c>{"variable": "weeksAgo", "args": [2]}</c>, or in text form <c>%WEEKS_AGO%{2}</c>.</summary>
internal sealed partial record VariableCall(string Name, IReadOnlyList<InputValue> Args, InputPath Path)
{
    private readonly string folded = Fold(Name);

    /// <summary>The variable that a value names, or null. The text form counts only where the type could never hold that text.</summary>
    public static VariableCall? Read(InputValue value, DataType type)
    {
        if (value.IsObject && value.Has("variable"))
        {
            value.AllowOnly("variable", "args");
            var name = value["variable"].AsString(expected: "a variable's name, such as 'today'");
            var args = value["args"];
            return new(name, args.IsNull ? [] : [.. args.Items()], value.Path);
        }

        if (type.Kind is FieldType.Text or FieldType.Json or FieldType.Other)
        {
            return null;
        }

        var call = ReadTextForm(value);
        return call is null || type.Labels.Contains(value.AsString()) ? null : call;
    }

    public static VariableCall? ReadTextForm(InputValue value)
    {
        if (!value.IsString || TextForm().Match(value.AsString()) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var arg = parts["arg"];
        return new(parts["name"].Value, arg.Success ? [InputValue.Of(arg.Value.Trim(), value.Path)] : [], value.Path);
    }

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
