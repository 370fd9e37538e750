using GridApi.Tests.Harness;

namespace GridApi.Tests.Conformance;

/// <summary>The corpus's table, served as the grid <c>people</c>.</summary>
public sealed class ServedPeople() : ServedDatabase(File.ReadAllText(Corpus.PathOf("people.sql")))
{
    public const int RowCount = 400;
}
