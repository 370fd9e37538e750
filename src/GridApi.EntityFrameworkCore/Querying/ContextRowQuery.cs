using System.Data.Common;
using GridApi.Core.Schema;
using GridApi.EntityFrameworkCore.Serving;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>EF Core's SQL inside a select list that names its columns. PostgreSQL flattens both into the statement around them.</summary>
internal sealed class ContextRowQuery(ContextSql sql, string selectList, int cells) : RowQuery
{
    private readonly string names = NamesOf(cells);

    public override bool ChangesOnlyByWrites => GridRequest.Current.SqlOf(sql).Facts.ChangesOnlyByWrites;

    public override Deciders? Deciders => GridRequest.Current.SqlOf(sql).Facts.Deciders;

    public static string NameOf(int index) => FormattableString.Invariant($"c{index}");

    public static string NamesOf(int cells) => string.Join(", ", Enumerable.Range(0, cells).Select(NameOf));

    public override string Spell(Func<DbParameter, string, string> placeholderFor)
    {
        var (template, parameters, _) = GridRequest.Current.SqlOf(sql);
        return $"(SELECT {selectList} FROM ({template.Spell(parameters, placeholderFor)}) AS cells({names}))";
    }

    public override string SpellTest(string row, Func<DbParameter, string, string> placeholderFor)
    {
        var (template, parameters, _) = GridRequest.Current.SqlOf(sql);
        return $"EXISTS (SELECT FROM {row}{template.AfterTable.Spell(parameters, placeholderFor)})";
    }
}
