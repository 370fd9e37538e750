using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;

namespace GridApi.Server.Demo.Model;

/// <summary>The SQL that creates a model, in steps: indexes and foreign keys are far quicker to add once the rows are in.</summary>
internal sealed record DemoSchema(string Extensions, string Tables, string Indexes)
{
    public static DemoSchema Of(DbContext context)
    {
        var model = context.GetService<IDesignTimeModel>().Model;
        var operations = context.GetService<IMigrationsModelDiffer>().GetDifferences(null, model.GetRelationalModel());
        var tables = operations.OfType<CreateTableOperation>().ToList();
        var foreignKeys = tables.SelectMany(table => table.ForeignKeys).ToList();
        tables.ForEach(table => table.ForeignKeys.Clear());

        return new(
            Script([.. operations.OfType<AlterDatabaseOperation>()]),
            Script([.. operations.Where(operation => operation is not (AlterDatabaseOperation or CreateIndexOperation))]),
            Script([.. operations.OfType<CreateIndexOperation>(), .. foreignKeys]));

        string Script(IReadOnlyList<MigrationOperation> steps) =>
            string.Concat(context.GetService<IMigrationsSqlGenerator>().Generate(steps, model).Select(command => command.CommandText));
    }
}
