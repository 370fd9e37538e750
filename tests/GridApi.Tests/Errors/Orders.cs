using GridApi.Tests.Harness;

namespace GridApi.Tests.Errors;

/// <summary>Three orders, served with the default limits and as grids with limits of their own.</summary>
public sealed class Orders() : ServedDatabase(
    """
    create table orders (id int primary key, name text, total numeric, day date, at timestamptz, tags text[], spot geometry(point, 4326));
    insert into orders select n, 'n' || n, n, date '2024-01-01' + n, now(), '{a}', ST_Point(n, n, 4326) from generate_series(1, 3) n;
    create view wide as select 1 id, 1 c1, 1 c2, 1 c3, 1 c4, 1 c5, 1 c6, 1 c7, 1 c8, 1 c9, 1 c10, 1 c11;
    """,
    """
    {"grids": {
        "orders": {"filters": {"ids": {"field": "id", "op": "in"}}},
        "wide": {},
        "tight": {"table": "orders", "limits": {"windowRows": 2, "bodyBytes": 1000, "vertices": 10}},
        "roomy": {"table": "orders", "limits": {"depth": 100, "nodes": 5000, "orBranches": 2000, "listValues": 70000}}}}
    """);
