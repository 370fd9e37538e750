using GridApi.Core.Schema;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Introspection;

public sealed class TableIntrospectionTests
{
    [Fact]
    public async Task Every_kind_of_table_is_found()
    {
        var catalog = await ReadAsync("""
            create extension file_fdw; create server files foreign data wrapper file_fdw;
            create view added as select 1 n; alter extension file_fdw add view added;
            create schema "Odd schema";
            create table "Odd schema"."a ""b" (gone int, "é.x" int primary key); alter table "Odd schema"."a ""b" drop gone;
            create view seen as select 1 n;
            create materialized view kept as select 1 n;
            create foreign table far (n int not null) server files options (filename 'none');
            create table whole (n int primary key) partition by list (n); create table part partition of whole default;
            create table mixed (n int not null) partition by list (n);
            create table middle partition of mixed default partition by list (n);
            create foreign table far_part partition of middle default server files options (filename 'none');
            create table no_columns (); create sequence counter; create type pair as (a int);
            """);

        Assert.Equal(
            [
                "a \"b Table address not-null", "added View auxiliary", "far ForeignTable", "far_part ForeignTable auxiliary",
                "kept MaterializedView address", "middle PartitionedTable children auxiliary", "mixed PartitionedTable children",
                "part Table address auxiliary not-null", "seen View", "whole PartitionedTable children address not-null",
            ],
            catalog.Tables.Select(table => $"{table.Name} {table.Kind}"
                + (table.HasChildren ? " children" : "") + (table.HasRowAddress ? " address" : "")
                + (table.IsAuxiliary ? " auxiliary" : "") + (table.Columns[0].IsNullable ? "" : " not-null")));
        Assert.Equal(("Odd schema", "é.x"), (catalog.Tables[0].Schema, Assert.Single(catalog.Tables[0].Columns).Name));
        Assert.Equal(["n"], catalog.Table("whole").PrimaryKey);
        Assert.Equal(["public"], catalog.SearchPath);
    }

    [Fact]
    public async Task An_index_is_unique_only_over_the_columns_that_it_lists()
    {
        var table = (await ReadAsync("""
            create table t (a int, b text, c int[], primary key (b, a));
            create unique index i1 on t (a, lower(b), c); create unique index i2 on t (a) include (b); create index i3 on t using gin (c);
            create unique index partial on t (b) where a > 0; create index computed on t (lower(b));
            create index invalid on t (c); update pg_index set indisvalid = false where indexrelid = 'invalid'::regclass;
            """)).Table("t");

        Assert.Equal(["b", "a"], table.PrimaryKey);
        Assert.Equal(["btree a False", "btree a True", "gin c False", "btree b,a True"], table.Indexes.Select(Describe));
    }

    [Fact]
    public async Task Child_tables_may_repeat_a_key_and_hold_nulls()
    {
        var parent = (await ReadAsync("""
            create table parent (id int primary key, n int not null);
            create table child () inherits (parent); create table grandchild () inherits (child);
            do $$ begin
                alter table grandchild alter n drop not null;
            exception when invalid_table_definition then
                -- PostgreSQL 18 refuses that, and has constraints that are not inherited instead.
                alter table parent alter n drop not null;
                execute 'alter table parent add not null n no inherit';
            end $$
            """)).Table("parent");

        Assert.Empty(parent.PrimaryKey);
        Assert.False(Assert.Single(parent.Indexes).IsUnique);
        Assert.Equal([false, true], parent.Columns.Select(column => column.IsNullable));
    }

    [Fact]
    public async Task A_foreign_key_to_a_partitioned_table_is_found_once_and_one_over_a_period_never()
    {
        var catalog = await ReadAsync("""
            create table target (a int, b int, primary key (a, b)) partition by list (a); create table part partition of target default;
            create table source (x int, y int, room int4range, stay daterange, foreign key (y, x) references target (a, b));
            do $$ begin if current_setting('server_version_num')::int >= 180000 then
                execute 'create table rooms (room int4range, open daterange, primary key (room, open without overlaps))';
                execute 'alter table source add foreign key (room, period stay) references rooms';
            end if; end $$
            """);

        var key = Assert.Single(catalog.Table("source").ForeignKeys);
        Assert.Equal(["y", "x", "public", "target", "a", "b"], [.. key.Columns, key.TargetSchema, key.TargetTable, .. key.TargetColumns]);
    }

    [Fact]
    public async Task A_role_sees_only_what_it_may_select()
    {
        await using var database = await TestDatabase.CreateBareAsync();
        var role = await database.CreateRoleAsync();
        await database.ExecuteAsync($"""
            create table secret (id int primary key);
            create schema closed; create table closed.inside (id int); grant select on closed.inside to {role.Name};
            create type closed.mood as enum ('sad');
            create table t (a int references secret, b int, m closed.mood, primary key (a, b)); grant select (a, m) on t to {role.Name};
            """);

        var table = Assert.Single((await Catalogs.ReadAsync(role.ConnectionString)).Tables);

        Assert.Equal(["a", "m"], table.Columns.Select(column => column.Name));
        Assert.Empty(table.PrimaryKey);
        Assert.Empty(table.ForeignKeys);
        Assert.False(table.HasRowAddress);
        Assert.Equal("btree a False", Describe(Assert.Single(table.Indexes)));
        Assert.True(table.Column("m").Type is { Kind: FieldType.Other, IsOrdered: false, HasEquality: false });
    }

    [Fact]
    public async Task A_column_has_its_collation()
    {
        var catalog = await ReadAsync("""
            create collation loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false);
            create table t (n int, a text, b text collate "C", c text collate "tr-x-icu", d text collate "und-x-icu", e text collate loose);
            """);

        Collation?[] expected =
        [
            null, new("pg_catalog", "default", true, true), new("pg_catalog", "C", true, false), new("pg_catalog", "tr-x-icu", true, false),
            new("pg_catalog", "und-x-icu", true, true), new("public", "loose", false, false),
        ];
        Assert.Equal(expected, catalog.Table("t").Columns.Select(column => column.Collation));
        Assert.All(expected.Skip(1), collation => Assert.Contains(collation, catalog.Collations));
    }

    [Theory]
    [InlineData(TestDatabase.UnicodeLocale, true, true, true)]
    [InlineData(TestDatabase.CLocale, true, false, true)]
    [InlineData("encoding 'UTF8' locale 'C' locale_provider icu icu_locale 'en'", true, true, true)]
    [InlineData("encoding 'UTF8' locale 'C.UTF-8' locale_provider icu icu_locale 'tr-TR'", true, false, true)]
    [InlineData("encoding 'SQL_ASCII' locale 'C'", false, false, false)]
    public async Task The_database_has_its_encoding_and_locale(string options, bool isUtf8, bool foldsCase, bool hasIcu)
    {
        await using var database = await TestDatabase.CreateBareAsync("", options);

        var catalog = await Catalogs.ReadAsync(database.ConnectionString);

        Assert.Equal((isUtf8, foldsCase), (catalog.IsUtf8, catalog.DefaultCollation.FoldsCase));
        Assert.Equal(hasIcu, catalog.Collations.Any(collation => collation.Name == "und-x-icu"));
    }

    private static string Describe(TableIndex index) => $"{index.Method} {string.Join(',', index.Columns)} {index.IsUnique}";

    private static async Task<Catalog> ReadAsync(string sql)
    {
        await using var database = await TestDatabase.CreateBareAsync(sql);
        return await Catalogs.ReadAsync(database.ConnectionString);
    }
}
