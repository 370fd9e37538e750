using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Extending;
using GridApi.Core.Grids.Conditions;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>Has PostgreSQL parse the application's aggregates in the form that a pivot uses, for each type that they apply to.</summary>
internal static class AggregateProbe
{
    public static async Task<ServedGrids> ValidateAsync(ServedGrids grids, Session session)
    {
        var fields = grids.Unrestricted.SelectMany(grid => grid.Fields).ToList();
        foreach (var aggregate in grids.Settings.Extensions.Aggregates.OfType<SqlAggregate>())
        {
            var types = fields.Where(field => aggregate.InputOf(new FieldOperand(field)) is not null)
                .Select(field => SqlScope.ComparedAs(field.Type));
            foreach (var type in types.DistinctBy(SqlNames.Of))
            {
                var value = aggregate.ToSql("t.cell", call => $"{call} FILTER (WHERE TRUE)");
                try
                {
                    await session.ExecuteAsync(new Statement($"SELECT {value} FROM (SELECT NULL::{SqlNames.Of(type)}) AS t(cell) LIMIT 0"));
                }
                catch (PostgresException error) when (error.SqlState[..2] is "42" or "3F" or "0A" or "22")
                {
                    throw new SetupException(
                        $"Extension {ErrorText.Quote(aggregate.Name)}: PostgreSQL refuses its SQL for the type {type.Name}: "
                        + $"{error.MessageText}. Correct it or its types. An aggregate that is not built in must be the whole SQL.",
                        error);
                }
            }
        }

        return grids;
    }
}
