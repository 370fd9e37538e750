using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace GridApi.Tests.Library;

/// <summary>A change log that EF Core's own migrator installs and removes.</summary>
public sealed class MigrationTests
{
    private const string Created = "20260101000000_Create";
    private const string Tracked = "20260102000000_Track";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_migration_installs_a_log_that_keeps_counts_cached_and_its_Down_removes_it(bool isIdempotentScript)
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var context = new NoteContext(Options(database));
        var migrator = context.GetService<IMigrator>();
        Task MigrateAsync(string from, string to) => isIdempotentScript
            ? database.ExecuteAsync(migrator.GenerateScript(from, to, MigrationsSqlGenerationOptions.Idempotent))
            : migrator.MigrateAsync(to);

        await MigrateAsync(Migration.InitialDatabase, Tracked);
        await using var server = await TestHost.StartAsync(services => services
            .AddDbContext<NoteContext>(options => options.UseNpgsql(database.ConnectionString))
            .AddGridApi<NoteContext>(api => api.Grid<Note>("notes")));
        Task<Reply> CountAsync() => server.QueryAsync("notes", new { filter = "stars > 0", limit = 1, count = "exact" });

        Assert.True((await server.GetAsync(TestServer.PathOf("notes")))["tracked"].GetBoolean());
        Assert.Equal(2000, (await CountAsync()).RowCount);
        await database.ExecuteAsync("""insert into "Note" values (0, 5)""");
        var corrected = await CountAsync();
        Assert.Equal((2001, "count=exact"), (corrected.RowCount, corrected.Reused));

        await MigrateAsync(Tracked, Created);
        await database.ExecuteAsync("""delete from "Note" where "Id" = 0""");
        Assert.Equal(2000, (await CountAsync()).RowCount);
        Assert.Empty(await database.ListAsync<string>(
            "select relname::text from pg_class where relname ~ '^gridapi' union select proname from pg_proc where proname ~ '^gridapi'"));
    }

    [Fact]
    public async Task A_column_that_the_table_lacks_fails_the_migration()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        await using var context = new NoteContext(Options(database));

        var error = await Assert.ThrowsAsync<PostgresException>(() => context.Database.MigrateAsync());

        Assert.Contains("\"stars\" does not exist", error.Message, StringComparison.Ordinal);
    }

    private static DbContextOptions<NoteContext> Options(TestDatabase database) =>
        new DbContextOptionsBuilder<NoteContext>().UseNpgsql(database.ConnectionString).Options;

    private sealed record Note(int Id, int Stars);

    private sealed class NoteContext(DbContextOptions<NoteContext> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Note>();
    }

    [DbContext(typeof(NoteContext))]
    [Migration(Created)]
    private sealed class Create : Migration
    {
        protected override void Up(MigrationBuilder migrationBuilder) => migrationBuilder.Sql("""
            create table "Note" ("Id" int primary key, "Stars" int not null);
            insert into "Note" select i, i % 3 from generate_series(1, 3000) i;
            """);
    }

    [DbContext(typeof(NoteContext))]
    [Migration(Tracked)]
    private sealed class Track : Migration
    {
        protected override void Up(MigrationBuilder migrationBuilder) => migrationBuilder.AddGridChangeLog("Note", ["Id", "Stars"]);

        protected override void Down(MigrationBuilder migrationBuilder) => migrationBuilder.DropGridChangeLog("Note");
    }

    [DbContext(typeof(NoteContext))]
    [Migration("20260103000000_Misspell")]
    private sealed class Misspell : Migration
    {
        protected override void Up(MigrationBuilder migrationBuilder) => migrationBuilder.AddGridChangeLog("Note", ["Id", "stars"]);
    }
}
