-- The twins' tables, beside the conformance corpus's `people`. Each has an `id`, which orders the client-side rows.
create table sales (
  id integer primary key,
  region text,
  channel text,
  status text not null,
  qty integer,
  unit_price numeric(10, 2),
  paid boolean,
  sold_on date,
  sold_at timestamptz
);

create table edits (
  id integer primary key,
  name text,
  qty integer check (qty < 1000000),
  price numeric(24, 3),
  ratio double precision,
  born date,
  seen timestamptz,
  active boolean,
  status text,
  token uuid,
  opens time,
  team text
);

create table nodes (id integer primary key, parent_id integer references nodes, name text not null, size integer);

-- More different values than a set filter lists at once.
create table words as select n as id, 'word ' || lpad(n::text, 4, '0') as word from generate_series(1, 1500) n;
alter table words add primary key (id);

create procedure reset_tables() language sql as $$
  delete from sales;
  insert into sales
  select
    n,
    (array['east', 'north', 'south_west', 'west'])[1 + (n - 1) % 4],
    (array['shop', 'web', null])[1 + (n - 1) % 3],
    (array['N', 'P', 'S'])[1 + (n - 1) / 2 % 3],
    n * 37 % 101 * 100,
    n * 53 % 400 / 4.0,
    (array[null, false, true, true, false])[1 + (n - 1) % 5],
    date '2023-01-01' + n,
    timestamptz '2023-01-01 00:00Z' + n * interval '25 hours 7 minutes 1.25 seconds'
  from generate_series(1, 600) n;

  delete from edits;
  insert into edits
  select
    n,
    'name ' || n,
    n * 12000,
    n * 1234.567,
    n * 12345,
    date '1987-04-04' + n,
    timestamptz '2024-03-11 04:00Z' + n * interval '13 hours 1 minute',
    n % 2 = 1,
    (array['N', 'P', 'S'])[1 + (n - 1) % 3],
    md5(n::text)::uuid,
    time '08:00' + n * interval '1 minute',
    case when n <= 4 then 'blue' else 'red' end
  from generate_series(1, 8) n;

  delete from nodes;
  insert into nodes values
    (1, null, 'alpha', 5), (2, null, 'beta', 5), (3, null, 'gamma', 7),
    (4, 1, 'alpha one', 10), (5, 1, 'alpha two', 20), (6, 2, 'beta one', 30),
    (7, 4, 'deep one', 40), (8, 4, 'deep two', 60), (9, 4, 'deep three', null);
$$;

call reset_tables();
