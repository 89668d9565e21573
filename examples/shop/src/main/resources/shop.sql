create table shop (tenant varchar primary key, title varchar not null);
create table product (
  tenant varchar references shop, sku varchar, name varchar not null, description varchar not null,
  price decimal(8, 2) not null, primary key (tenant, sku));
create table review (
  id int generated always as identity primary key, tenant varchar, sku varchar, stars int not null,
  remark varchar not null, foreign key (tenant, sku) references product);
create table orders (
  tenant varchar references shop, number int, total decimal(12, 2) not null, status varchar not null,
  primary key (tenant, number));

insert into shop values ('acme', 'Acme Hardware'), ('globex', 'Globex Tea & Coffee');

insert into product values
  ('acme', 'anvil', 'Anvil', 'Fifty kilograms of forged steel.', 249.00),
  ('acme', 'hammer', 'Claw hammer', 'Hickory handle, polished face.', 18.50),
  ('acme', 'level', 'Spirit level', 'Sixty centimetres, three vials.', 14.00),
  ('acme', 'rope', 'Rope', 'Thirty metres of braided hemp.', 22.90),
  ('acme', 'saw', 'Pull saw', 'A thin blade for fine joints.', 31.00),
  ('acme', 'tape', 'Tape measure', 'Five metres, with a lock.', 7.25),
  ('globex', 'assam', 'Assam', 'Malty black tea, 250 g.', 8.40),
  ('globex', 'grinder', 'Hand grinder', 'Steel burrs, forty settings.', 64.00),
  ('globex', 'kettle', 'Gooseneck kettle', 'One litre, for any hob.', 39.00),
  ('globex', 'mocha', 'Mocha beans', 'A dark roast, 500 g.', 13.80),
  ('globex', 'pot', 'Teapot', 'Cast iron, for four cups.', 45.00),
  ('globex', 'sencha', 'Sencha', 'Steamed green tea, 100 g.', 11.20);

insert into review (tenant, sku, stars, remark) values
  ('acme', 'anvil', 5, 'Has not moved since it arrived.'),
  ('acme', 'rope', 4, 'Holds a knot well.'),
  ('acme', 'saw', 5, 'Cuts clean and straight.'),
  ('acme', 'anvil', 3, 'Delivery was slow.'),
  ('globex', 'sencha', 5, 'Good for three infusions.'),
  ('globex', 'grinder', 4, 'Even, though it takes a minute.'),
  ('globex', 'kettle', 5, 'Pours exactly where it is pointed.');
