using System.Linq.Expressions;
using System.Reflection;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace GridApi.Tests.Library;

/// <summary>Compares each of MudDataGrid's filter operators with the function that the grid itself makes for rows in memory.</summary>
public sealed class MudDataGridTests(MudDataGridTests.Pets pets) : IClassFixture<MudDataGridTests.Pets>
{
    private enum Kind { Cat, Dog }

    private IGridSource<Pet> Source => field ??= pets.Server.Http.Grid<Pet>("pets");

    [Fact]
    public async Task Every_operator_keeps_the_rows_that_the_grid_keeps_in_memory()
    {
        await AssertOperatorsAsync(typeof(FilterOperator.String), pet => pet.Name, "Rex", "ex", "", null);
        await AssertOperatorsAsync(typeof(FilterOperator.Number), pet => pet.Age, 3d, null);
        await AssertOperatorsAsync(typeof(FilterOperator.Boolean), pet => pet.IsTame, true, false, null);
        await AssertOperatorsAsync(typeof(FilterOperator.DateOnly), pet => pet.BornOn, new DateOnly(2020, 1, 2), null);
        await AssertOperatorsAsync(typeof(FilterOperator.DateTime), pet => pet.SeenAt, new DateTime(2020, 1, 2), null);
        await AssertOperatorsAsync(typeof(FilterOperator.Enum), pet => pet.Kind, Kind.Dog, null);
    }

    [Fact]
    public async Task A_page_has_its_sort_and_the_choice_All_has_every_row()
    {
        var read = Source.ToServerData(() => GridFilter.Field<Pet>(pet => pet.Id).Gt(1));
        var byAge = new SortDefinition<Pet>(nameof(Pet.Age), Descending: true, 0, pet => pet.Id);

        var page = await read(new() { Page = 1, PageSize = 2, SortDefinitions = [byAge] }, default);
        var all = await read(new() { PageSize = int.MaxValue }, default);

        Assert.Equal([2, 5], page.Items.Select(pet => pet.Id));
        Assert.Equal((4, 4), (page.TotalItems, all.Items.Count()));
    }

    private async Task AssertOperatorsAsync<TValue>(Type operators, Expression<Func<Pet, TValue>> property, params object?[] values)
    {
        var rows = (await Source.QueryAsync(new())).Rows;
        var column = new Column<TValue>(property);
        foreach (var op in operators.GetFields(BindingFlags.Public | BindingFlags.Static).Select(each => (string)each.GetValue(null)!))
        {
            foreach (var value in values)
            {
                var sent = op is FilterOperator.Enum.IsAnyOf && value is Kind kind ? new List<Enum> { kind } : value;
                var filter = new FilterDefinition<Pet> { Column = column, Operator = op, Value = sent };
                var served = await Source.ToServerData()(new() { PageSize = 10, FilterDefinitions = [filter] }, default);
                string Listed(IEnumerable<Pet> kept) => $"{property} {op} '{value}': {string.Join(' ', kept.Select(pet => pet.Id))}";

                Assert.Equal(Listed(rows.Where(filter.GenerateFilterFunction())), Listed(served.Items));
            }
        }
    }

    public sealed class Pets() : ServedDatabase("""
        create table pets (id int primary key, name text, age int, is_tame boolean, born_on date, seen_at timestamp, kind text);
        insert into pets values
            (1, 'Rex', 3, true, '2020-01-02', '2020-01-02', 'Dog'), (2, 'rex', 2, false, '2020-01-01', '2020-01-02 10:00', 'Cat'),
            (3, ' ', 4, true, '2020-01-03', '2020-01-01', 'Dog'), (4, '', 9, false, '2021-01-01', '2020-01-03', 'Cat'),
            (5, null, null, null, null, null, null)
        """);

    private sealed record Pet(int Id, string? Name, int? Age, bool? IsTame, DateOnly? BornOn, DateTime? SeenAt, Kind? Kind);

    /// <summary>A column with its parameter set, as a renderer would set it.</summary>
    private sealed class Column<TValue> : PropertyColumn<Pet, TValue>
    {
        public Column(Expression<Func<Pet, TValue>> property)
        {
            ParameterView.FromDictionary(new Dictionary<string, object?> { [nameof(Property)] = property }).SetParameterProperties(this);
            OnParametersSet();
        }
    }
}
