-- The same as volume.sql, and with each row the days of gap or overlap since its site's bill before.
COPY (
  SELECT * EXCLUDE (ex_gst), ex_gst, round(ex_gst * 0.1, 2) AS gst, ex_gst + round(ex_gst * 0.1, 2) AS inc_gst
  FROM (
    SELECT *, round(
      days * 0.5539
      + least(gj, days * 1.7) * 9.1118
      + greatest(least(gj, days * 10) - days * 1.7, 0) * 6.6813
      + greatest(gj - days * 10, 0) * 4.7342, 2)::DECIMAL(14, 2) AS ex_gst,
      "from" - lag("to") OVER (PARTITION BY mirn ORDER BY "from") - 1 AS gap_or_overlap
    FROM (SELECT *, ("to" - "from" + 1)::SMALLINT AS days FROM read_csv('{input}', types = {'gj': 'DECIMAL(10, 3)'}))
  )
) TO '{output}' (HEADER)
