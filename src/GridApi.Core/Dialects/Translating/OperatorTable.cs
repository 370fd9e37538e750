using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Dialects.Translating;

/// <summary>A client's operator, and the canonical operator that it equals or negates.</summary>
/// <param name="Aliases">Its name and then its aliases, separated by spaces.</param>
/// <param name="Op">The canonical operator for a single value in a cell.</param>
/// <param name="IsNegated">Whether it matches the rows that <paramref name="Op"/> does not.</param>
internal sealed record ClientOperator(string Aliases, Op Op, bool IsNegated = false)
{
    public string Name { get; } = Aliases.Split(' ')[0];

    public Op? OnArrays { get; init; }

    public Op? OnRanges { get; init; }

    public Op For(DataType type) => type.Kind switch { FieldType.Array => OnArrays, FieldType.Range => OnRanges, _ => null } ?? Op;
}

/// <summary>A dialect's operators, found in any letter case.</summary>
internal sealed class OperatorTable(params ClientOperator[] operators)
{
    private readonly Dictionary<string, ClientOperator> byAlias = operators
        .SelectMany(entry => entry.Aliases.Split(' ').Select(alias => KeyValuePair.Create(alias, entry)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public ClientOperator Read(InputValue input)
    {
        if (!input.IsString)
        {
            throw input.Expected($"an operator, such as '{operators[0].Name}'");
        }

        return byAlias.GetValueOrDefault(input.AsString().Trim())
            ?? throw RequestException.UnknownOperator(input.Path, input.AsString(), operators.Select(entry => entry.Name));
    }

    public IReadOnlyCollection<string> NamesFor(DataType type) =>
        [.. operators.Where(entry => entry.For(type).AppliesTo(type)).Select(entry => entry.Name)];
}
