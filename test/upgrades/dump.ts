import { readFileSync } from 'node:fs';
import { escapeLiteral } from 'pg';

/** Plain SQL that rebuilds the database: its migrations as they read today, then every row and sequence. */
export async function dumpDatabase(query) {
  const migrations = await query('select name from syncline.migrations order by id');
  const statements = [
    'create schema syncline',
    'create table syncline.migrations (id serial primary key, name varchar(255) not null, run_on timestamp not null)',
    ...migrations.map(({ name }) => readFileSync(`store/migrations/${name}.sql`, 'utf8')),
    // Rows go in table by table, whatever their foreign keys.
    'set session_replication_role = replica',
  ];
  const tables = await query(
    "select 'syncline.' || quote_ident(tablename) as name from pg_tables where schemaname = 'syncline' order by 1",
  );
  for (const { name } of tables) {
    statements.push(`delete from ${name}`);
    for (const { text } of await query(`select stored::text as text from ${name} as stored`))
      statements.push(
        `insert into ${name} overriding system value select (${escapeLiteral(text)}::${name}).*`,
      );
  }
  for (const { sequencename, last_value } of await query(
    "select * from pg_sequences where schemaname = 'syncline' and last_value is not null",
  ))
    statements.push(`select setval('syncline.${sequencename}', ${last_value})`);
  return `${statements.join(';\n')};\n`;
}
