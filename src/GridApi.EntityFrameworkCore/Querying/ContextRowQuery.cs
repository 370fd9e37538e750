using System.Data.Common;
using GridApi.Core.Schema;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>EF Core's SQL inside a select list that names its columns. PostgreSQL flattens both into the statement around them.</summary>
internal sealed class ContextRowQuery(ContextSql sql, string selectList, int cells) : RowQuery
{
    private readonly string names = NamesOf(cells);

    public static string NameOf(int index) => FormattableString.Invariant($"c{index}");

    public static string NamesOf(int cells) => string.Join(", ", Enumerable.Range(0, cells).Select(NameOf));

    public RowQuerySql ToSql(AppContextScope scope) => new ForRequest(scope.SqlOf(sql), selectList, names);

    private sealed class ForRequest(RequestSql sql, string selectList, string names) : RowQuerySql
    {
        public override bool ChangesOnlyByWrites => sql.Facts.ChangesOnlyByWrites;

        public override VisibilityColumns? VisibilityColumns => sql.Facts.VisibilityColumns;

        public override IReadOnlyList<string>? EqualityColumns => sql.Facts.EqualityColumns;

        public override IReadOnlyList<Table> Tables => sql.Facts.Tables;

        public override string ToSql(Func<DbParameter, string, string> placeholderFor, string? standIn)
        {
            string Write(SqlTemplate part) => part.ToSql(sql.Parameters, placeholderFor);

            var template = sql.Template;
            var rows = standIn is null ? Write(template) : $"{Write(template.BeforeTable)} FROM {standIn}{Write(template.AfterTable)}";
            return $"(SELECT {selectList} FROM ({rows}) AS cells({names}))";
        }

        public override string PredicateSql(string row, Func<DbParameter, string, string> placeholderFor) =>
            $"EXISTS (SELECT FROM {row}{sql.Template.AfterTable.ToSql(sql.Parameters, placeholderFor)})";
    }
}
