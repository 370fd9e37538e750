using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;

namespace GridApi.AspNetCore.Store.Migrations;

[DbContext(typeof(StoreContext))]
[Migration("20261221000000_AddSavedFilters")]
internal sealed class AddSavedFilters : Migration
{
    private const string Table = "gridapi_saved_filters";

    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.CreateTable(
            Table,
            table => new
            {
                id = table.Column<Guid>("uuid"),
                grid = table.Column<string>("text"),
                owner = table.Column<string>("text"),
                name = table.Column<string>("text"),
                shared = table.Column<bool>("boolean"),
                format = table.Column<int>("integer"),
                filter = table.Column<string>("text"),
                marks = table.Column<string>("text"),
                created_at = table.Column<DateTimeOffset>("timestamp with time zone"),
                updated_at = table.Column<DateTimeOffset>("timestamp with time zone"),
            },
            constraints: table => table.PrimaryKey($"PK_{Table}", row => row.id));
        migrationBuilder.CreateIndex($"IX_{Table}_grid_owner", Table, ["grid", "owner"]);
    }

    protected override void Down(MigrationBuilder migrationBuilder) => migrationBuilder.DropTable(Table);
}
