using GridApi.Core.Errors;
using GridApi.Core.Schema;

namespace GridApi.Core.Values;

/// <summary>What a cell is compared with.</summary>
internal abstract record Value;

/// <summary>One value, in the text that PostgreSQL reads for its type.</summary>
internal sealed record Literal(string Text, DataType Type, InputPath Origin) : Value;

/// <summary>
/// A half-open range of values, such as one day among timestamps. Equal ends stand for a value that the type cannot hold and that lies
/// just below them, such as 17.5 among integers.
/// </summary>
internal sealed record Period(Literal From, Literal To) : Value
{
    public bool IsEmpty => From.Text == To.Text;
}
