-- A store as the first release left it. Never change this file: a later format gets a file of its own.
create schema gridapi;
create table gridapi.gridapi_migrations (
    "MigrationId" varchar(150) constraint "PK_gridapi_migrations" primary key, "ProductVersion" varchar(32) not null);
insert into gridapi.gridapi_migrations values ('20261221000000_AddSavedFilters', '10.0.15');
create table gridapi.gridapi_saved_filters (
    id uuid constraint "PK_gridapi_saved_filters" primary key, grid text not null, owner text not null, name text not null,
    shared boolean not null, format integer not null, filter text not null, marks text not null,
    created_at timestamptz not null, updated_at timestamptz not null);
create index "IX_gridapi_saved_filters_grid_owner" on gridapi.gridapi_saved_filters (grid, owner);
insert into gridapi.gridapi_saved_filters
select ('00000000-0000-0000-0000-00000000000' || n)::uuid, grid, '', name, false, 1, filter, marks, '2026-05-01Z', '2026-05-02Z'
from (values
    (1, 'books', 'Leaves', '{"and":[{"field":"title","op":"eq","value":"EMILE","ignoreCase":true,"ignoreAccents":true},{"field":"price","op":"isNotNull"},{"field":"added","op":"lt","value":{"variable":"today"}}]}', '0000'),
    (2, 'books', 'Groups', '{"or":[{"saved":"00000000-0000-0000-0000-000000000001"},{"not":{"or":[{"search":"dune"},{"field":"author_id.name","op":"in","value":["Ann"]}]}}]}', '002000'),
    (3, 'authors', 'Related', '{"field":"books","op":"any","value":{"field":"price","op":"eq","value":9007199254740993.25}}', '00'),
    (4, 'books', 'Everything', 'null', ''),
    (5, 'books', 'One condition', '{"or":[{"field":"id","op":"eq","value":1},{"field":"id","op":"eq","value":2},{"field":"id","op":"eq","value":3}]}', '1000')
) as saved (n, grid, name, filter, marks);
