insert into book (id, title, copies) values (1, 'Middlemarch', 3), (2, 'Moby-Dick', 0), (3, 'Persuasion', 2), (4, 'Kim', 1);
insert into subject (book_id, name) values (1, 'reform'), (1, 'marriage'), (2, 'whaling'), (3, 'the navy'), (4, 'spies');
