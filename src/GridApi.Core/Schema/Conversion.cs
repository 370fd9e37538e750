using System.Text.Json;
using GridApi.Core.Input;

namespace GridApi.Core.Schema;

/// <summary>Converts between the values that clients see and those that a column stores. SQL works on the stored ones.</summary>
internal abstract class Conversion(DataType stored)
{
    public DataType Stored => stored;

    /// <summary>For an enum, each label with the text of its stored value.</summary>
    public virtual IReadOnlyList<(string Label, string Stored)> Members => [];

    /// <summary>Whether the stored values are in the order of those that they stand for.</summary>
    public virtual bool KeepsOrder => false;

    /// <summary>Whether clients see the labels, or else the stored text, so that text operators and search may match that.</summary>
    public virtual bool HasText => false;

    /// <summary>The stored value, in PostgreSQL's text form.</summary>
    public abstract string Read(InputValue input);

    public abstract void Write(string storedText, Utf8JsonWriter json);
}
