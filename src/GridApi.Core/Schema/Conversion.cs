using System.Text.Json;
using GridApi.Core.Input;

namespace GridApi.Core.Schema;

/// <summary>Converts between the values that clients see and those that a column stores. SQL works on the stored ones.</summary>
internal abstract class Conversion(DataType stored)
{
    public DataType Stored => stored;

    /// <summary>For an enum, each label with the text of its stored value.</summary>
    public virtual IReadOnlyList<(string Label, string Stored)> Members => [];

    /// <summary>Whether the stored values sort in the same order as the values that clients see.</summary>
    public virtual bool KeepsOrder => false;

    /// <summary>Whether clients see an enum's labels or the stored text, so that text operators and search can match it in SQL.</summary>
    public virtual bool HasText => false;

    /// <summary>Converts a client's value to the stored value, in PostgreSQL's text form.</summary>
    public abstract string Read(InputValue input);

    /// <summary>Writes the value that clients see for a stored one.</summary>
    public abstract void Write(string storedText, Utf8JsonWriter json);
}
