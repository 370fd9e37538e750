using System.Text;

namespace GridApi.Core.Schema;

/// <summary>The characters of a database whose encoding is not UTF-8.</summary>
/// <param name="Characters">Those beyond ASCII that it is known to hold.</param>
/// <param name="IsComplete">Whether it holds no others. SQL_ASCII takes any bytes, and does not read them as characters.</param>
internal sealed record DatabaseCharset(IReadOnlySet<Rune> Characters, bool IsComplete)
{
    public bool Has(Rune character) => character.IsAscii || Characters.Contains(character);

    public bool Lacks(Rune character) => IsComplete && !Has(character);
}
