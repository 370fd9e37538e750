using GridApi.Core.Errors;
using GridApi.Core.Schema;

namespace GridApi.Core.Values;

/// <summary>What a cell is compared with.</summary>
internal abstract record Value;

/// <summary>One value, in the text that PostgreSQL reads for its type.</summary>
internal sealed record Literal(string Text, DataType Type, InputPath Origin) : Value;

/// <summary>
/// All values from one up to, but not including, another: a day among timestamps. With equal ends it is a value that the type
/// cannot hold, just below that end: 17.5 among integers.
/// </summary>
internal sealed record Period(Literal From, Literal To) : Value
{
    public bool IsEmpty => From.Text == To.Text;
}
