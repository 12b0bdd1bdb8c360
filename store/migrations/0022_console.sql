-- The start of what a receiver said when it refused an event. Erasures clear it, since it may quote the event.
alter table syncline.delivery_attempts add column answer text;

alter table syncline.operator_actions add column subject_name text, add column changes json;

-- Names and addresses as they are typed into a search: in lower case, without accents, and parted by single spaces.
-- The indexes of people hold its results, so another definition needs another name.
create function syncline.search_words(text) returns text language sql immutable parallel safe as $$
  select left(btrim(regexp_replace(
    translate(
      replace(lower(regexp_replace(normalize($1, nfkd), '[\u0300-\u036f''’\\]', '', 'g')), 'ß', 'ss'),
      'øØłŁđĐı', 'oollddi'),
    '[][\s",;<>()]+', ' ', 'g')), 400)
$$;
